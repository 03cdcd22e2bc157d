#include "output/file.h"

#include <errno.h>
#include <stdbool.h>
#include <string.h>
#include <unistd.h>

#include <silw/file.h>

static bool is_standard_output(const char *path)
{
    return !path || strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0;
}

int file_write_descriptor(int descriptor, const text *content)
{
    for (size_t done = 0; done < content->length;) {
        const ssize_t count = write(descriptor, content->data + done, content->length - done);
        if (count < 0 && errno != EINTR)
            return errno;
        done += count > 0 ? (size_t)count : 0;
    }
    return 0;
}

void file_read_stream(text *out, FILE *stream)
{
    char block[BUFSIZ];
    rewind(stream);
    for (size_t count; (count = fread(block, 1, sizeof block, stream)) > 0;)
        text_add_bytes(out, block, count);
}

silw_status file_check(const char *path, silw_error *error)
{
    return is_standard_output(path) ? SILW_OK : silw_file_check(path, error);
}

silw_status file_write(const char *path, const text *content, silw_error *error)
{
    if (content->failed)
        return NO_MEMORY(error);
    if (!is_standard_output(path))
        return silw_file_write(path, content->data, content->length, error);
    const int cause = file_write_descriptor(STDOUT_FILENO, content);
    return cause ? SILW_FAIL(error, SILW_EIO, "cannot write 'standard output': %s", strerror(cause))
                 : SILW_OK;
}
