#include <silw/status.h>

#include <stdarg.h>
#include <stdio.h>

void silw_error_set(silw_error *error, silw_status status, const char *format, ...)
{
    if (!error)
        return;
    /* Through a copy, so that a caller can wrap the message that is already there. */
    silw_error fresh = {.status = status};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(fresh.message, sizeof fresh.message, format, arguments);
    va_end(arguments);
    for (char *c = fresh.message; *c; c++)
        if ((unsigned char)*c < ' ' || *c == '\x7f')
            *c = '?';
    *error = fresh;
}

const char *silw_version(void)
{
    return SILW_VERSION_TEXT;
}
