#include "output/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool is_standard_output(const char *path)
{
    return !path || strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0;
}

static silw_status cannot_write(const char *path, int cause, silw_error *error)
{
    return SILW_FAIL(error, SILW_EIO, "cannot write '%.300s': %s", path, strerror(cause));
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

/* Writes beside the file that `path` leads to, and with `keep` renames over it. Returns errno. */
static int write_beside(const char *path, const text *content, bool keep)
{
    char *linked = realpath(path, NULL);
    const char *target = linked ? linked : path, *slash = strrchr(target, '/');
    text temporary = {0};
    text_add(&temporary, "%.*s.silw-XXXXXX", slash ? (int)(slash - target) + 1 : 0, target);
    const int descriptor = mkstemp(temporary.data);
    int cause = descriptor < 0 ? errno : file_write_descriptor(descriptor, content);
    if (descriptor >= 0) {
        struct stat old;
        const mode_t mask = umask(0);
        umask(mask);
        fchmod(descriptor, stat(target, &old) == 0 ? old.st_mode & 0777 : 0666 & ~mask);
        if (!cause && keep && fsync(descriptor) != 0)
            cause = errno;
        if (close(descriptor) != 0 && !cause)
            cause = errno;
        if (!cause && keep && rename(temporary.data, target) != 0)
            cause = errno;
        if (cause || !keep)
            unlink(temporary.data);
    }
    text_clear(&temporary);
    free(linked);
    return cause;
}

static int write_in_place(const char *path, const text *content)
{
    const int descriptor = open(path, O_WRONLY);
    if (descriptor < 0)
        return errno;
    const int cause = file_write_descriptor(descriptor, content);
    close(descriptor);
    return cause;
}

silw_status file_check(const char *path, silw_error *error)
{
    if (is_standard_output(path))
        return SILW_OK;
    struct stat old;
    int cause = 0;
    if (stat(path, &old) != 0)
        cause = errno != ENOENT || !*path ? errno : write_beside(path, &(text){0}, false);
    else if (S_ISDIR(old.st_mode))
        cause = EISDIR;
    else if (access(path, W_OK) != 0)
        cause = errno;
    else if (S_ISREG(old.st_mode))
        cause = write_beside(path, &(text){0}, false);
    return cause ? cannot_write(path, cause, error) : SILW_OK;
}

silw_status file_write(const char *path, const text *content, silw_error *error)
{
    if (is_standard_output(path)) {
        const int cause = file_write_descriptor(STDOUT_FILENO, content);
        return cause ? cannot_write("standard output", cause, error) : SILW_OK;
    }
    struct stat old;
    const bool special = stat(path, &old) == 0 && !S_ISREG(old.st_mode);
    const int cause = special ? write_in_place(path, content) : write_beside(path, content, true);
    return cause ? cannot_write(path, cause, error) : SILW_OK;
}
