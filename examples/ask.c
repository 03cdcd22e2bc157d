/* The core interface: the stable alpha of a fifth-order closure, and why 0.91 is not among them. */
#include <stdio.h>
#include <stdlib.h>

#include <silw/silw.h>

/* `options` holds keywords and values in turn, and ends with NULL. */
static silw_result *ask(const char *command, const char *const *options)
{
    silw_error error;
    silw_request *request;
    silw_result *result = NULL;
    silw_status status = silw_request_create(&request, command, &error);
    for (; *options && status == SILW_OK; options += 2)
        status = silw_request_set(request, options[0], options[1], &error);
    if (status == SILW_OK)
        status = silw_ask(&result, request, NULL, &error);
    silw_request_destroy(request);
    if (status != SILW_OK) {
        fprintf(stderr, "%s\n", error.message);
        exit(EXIT_FAILURE);
    }
    return result;
}

int main(void)
{
    silw_result *scan = ask("scan", (const char *[]){"d", "5", "kd", "2", NULL});
    printf("Stable for alpha in [%g, %g].\n\n", silw_result_number(scan, "alpha.0.0"),
           silw_result_number(scan, "alpha.0.1"));
    silw_result_destroy(scan);

    silw_result *check = ask("check", (const char *[]){"d", "5", "kd", "2", "alpha", "0.91", NULL});
    const char *text = silw_result_text(check, false, NULL);
    printf("0.91 is %s:\n%s", silw_result_string(check, "verdict"), text ? text : "");
    silw_result_destroy(check);
    return EXIT_SUCCESS;
}
