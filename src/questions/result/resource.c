#include "questions/result/resource.h"

#include <string.h>

const char *resource_text(const char *name)
{
    for (const resource *each = resources; each->name; each++)
        if (strcmp(each->name, name) == 0)
            return each->content;
    return NULL;
}

json_t *resource_json(const char *name)
{
    const char *content = resource_text(name);
    return content ? json_loads(content, 0, NULL) : NULL;
}
