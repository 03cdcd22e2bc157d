/* Draws a figure. gnuplot reads the script from a pipe and writes the picture to its standard
 * output, so that neither it nor a shell ever sees a file name. */
#include "output/gnuplot.h"

#include <ctype.h>
#include <errno.h>
#include <signal.h>
#include <spawn.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/wait.h>
#include <unistd.h>

#include "output/file.h"
#include "questions/result/resource.h"

extern char **environ;

enum { PNG_DPI = 150, SVG_DPI = 100 };

static bool has_gnuplot(void)
{
    bool found = false;
    for (const char *folder = getenv("PATH"); folder && *folder && !found;) {
        const size_t length = strcspn(folder, ":");
        text path = {0};
        text_add(&path, "%.*s/gnuplot", (int)length, folder);
        found = access(text_string(&path), X_OK) == 0;
        text_clear(&path);
        folder += length + (folder[length] == ':');
    }
    return found;
}

silw_status plot_picture_for(picture *out, const char *path, silw_error *error)
{
    static const char *const endings[] = {[PICTURE_PNG] = ".png",
                                          [PICTURE_SVG] = ".svg",
                                          [PICTURE_PDF] = ".pdf",
                                          [PICTURE_TERMINAL] = "-",
                                          [PICTURE_SCRIPT] = ".gp"};
    const char *dot = strrchr(path, '.');
    for (int kind = PICTURE_PNG; kind <= PICTURE_SCRIPT; kind++) {
        if (strcasecmp(dot ? dot : path, endings[kind]) != 0)
            continue;
        *out = (picture)kind;
        if (kind == PICTURE_SCRIPT || has_gnuplot())
            return SILW_OK;
        return SILW_FAIL(error, SILW_EIO,
                         "pictures need gnuplot, which is not on the PATH (Debian: gnuplot-nox)");
    }
    return SILW_FAIL(error, SILW_EDOMAIN,
                     "--plot: '%.200s' must end in .png, .svg, .pdf or .gp, or be -", path);
}

static void add_terminal(text *out, const plot *self, picture kind)
{
    const double width = self->width > 0 ? self->width : 6.4;
    const double height = self->height > 0 ? self->height : 4.2;
    text_add(out, "set encoding utf8\n");
    if (kind == PICTURE_PNG)
        text_add(out, "set terminal pngcairo size %.0f,%.0f font 'sans,10' fontscale 1.45 lw 1.5\n",
                 width * PNG_DPI, height * PNG_DPI);
    else if (kind == PICTURE_SVG)
        text_add(out,
                 "set terminal svg size %.0f,%.0f dynamic font 'sans-serif,13' "
                 "background 'white'\n",
                 width * SVG_DPI, height * SVG_DPI);
    else if (kind == PICTURE_TERMINAL)
        text_add(out, "set terminal dumb size 100,32 nofeed\n");
    else
        text_add(out, "set terminal pdfcairo size %g,%g font 'sans,13'\n", width, height);
}

/* NAME.pdf in the folder where the script is run. gnuplot gives a first '|' or '~' a meaning. */
static void add_output(text *out, const char *script_path)
{
    const char *slash = strrchr(script_path, '/'), *name = slash ? slash + 1 : script_path;
    text picture_path = {0};
    text_add(&picture_path, "%s%.*s.pdf", isalnum((unsigned char)*name) ? "" : "./",
             (int)(strlen(name) - strlen(".gp")), name);
    text_add(out, "set output ");
    text_add_escaped(out, ESCAPE_GNUPLOT, text_string(&picture_path));
    text_add(out, "\n");
    text_clear(&picture_path);
}

static silw_status add_script(text *out, const plot *self, picture kind, const char *path,
                              silw_error *error)
{
    if (plot_is_empty(self))
        return SILW_FAIL(error, SILW_EDOMAIN, "--plot: this result has nothing to draw");
    const char *body = resource_text(phrase_of("plots/%s.gp", self->script).words);
    if (!body)
        return SILW_FAIL(error, SILW_EIO, "the program holds no script '%s'", self->script);
    add_terminal(out, self, kind);
    if (kind == PICTURE_SCRIPT)
        add_output(out, path);
    text_add(out, "\n%s\n%s\n%s", resource_text("plots/style.gp"), text_string(&self->definitions),
             body);
    return SILW_OK;
}

static silw_status explain_failure(int ending, FILE *complaints, silw_error *error)
{
    text said = {0};
    file_read_stream(&said, complaints);
    while (said.length && said.data[said.length - 1] == '\n')
        said.data[--said.length] = '\0';
    if (WIFSIGNALED(ending))
        text_add(&said, "\nit was ended by a signal (%s)", strsignal(WTERMSIG(ending)));
    else if (!said.length && ending)
        text_add(&said, "it ended with status %d, and gave no reason", WEXITSTATUS(ending));
    else if (!said.length)
        text_add(&said, "it drew nothing");
    const char *last_line = strrchr(text_string(&said), '\n');
    silw_error_set(error, SILW_EIO, "gnuplot failed: %.300s",
                   last_line ? last_line + 1 : text_string(&said));
    text_clear(&said);
    return SILW_EIO;
}

static silw_status cannot_run(int cause, silw_error *error)
{
    return SILW_FAIL(error, SILW_EIO, "cannot run gnuplot: %s", strerror(cause));
}

static silw_status feed_gnuplot(const text *script, FILE *picture_stream, FILE *complaints,
                                silw_error *error)
{
    int ends[2];
    if (pipe(ends) != 0)
        return cannot_run(errno, error);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[0], STDIN_FILENO);
    posix_spawn_file_actions_addclose(&actions, ends[1]);
    posix_spawn_file_actions_adddup2(&actions, fileno(picture_stream), STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, fileno(complaints), STDERR_FILENO);
    /* Named as a file, the script stops at its first error. */
    char *const argv[] = {"gnuplot", "--default-settings", "/dev/stdin", NULL};
    pid_t child;
    const int cause = posix_spawnp(&child, argv[0], &actions, NULL, argv, environ);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[0]);
    void (*const handler)(int) = signal(SIGPIPE, SIG_IGN);
    const bool fed = !cause && file_write_descriptor(ends[1], script) == 0;
    close(ends[1]);
    signal(SIGPIPE, handler);
    int ending = 0;
    if (cause || waitpid(child, &ending, 0) != child)
        return cannot_run(cause ? cause : errno, error);
    const bool drew = fseek(picture_stream, 0, SEEK_END) == 0 && ftell(picture_stream) > 0;
    return fed && drew && ending == 0 ? SILW_OK : explain_failure(ending, complaints, error);
}

static silw_status run_gnuplot(text *out, const text *script, silw_error *error)
{
    FILE *picture_stream = tmpfile(), *complaints = tmpfile();
    const silw_status status = picture_stream && complaints
                                   ? feed_gnuplot(script, picture_stream, complaints, error)
                                   : cannot_run(errno, error);
    if (status == SILW_OK)
        file_read_stream(out, picture_stream);
    if (picture_stream)
        fclose(picture_stream);
    if (complaints)
        fclose(complaints);
    return status;
}

silw_status plot_render(text *out, const plot *self, const char *path, silw_error *error)
{
    picture kind;
    SILW_TRY(plot_picture_for(&kind, path, error));
    if (kind == PICTURE_SCRIPT)
        return add_script(out, self, kind, path, error);
    text script = {0};
    silw_status status = add_script(&script, self, kind, path, error);
    if (status == SILW_OK)
        status = run_gnuplot(out, &script, error);
    text_clear(&script);
    return status;
}
