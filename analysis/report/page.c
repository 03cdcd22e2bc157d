#include "report/page.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/words.h"
#include "output/file.h"
#include "output/gnuplot.h"
#include "questions/request/progress.h"
#include "questions/result/resource.h"
#include "questions/result/writer.h"

enum { MOST_ROWS_UNDER_A_FIGURE = 20 };

text page_path(const page *self, const char *name, const char *ending)
{
    text path = {0};
    text_add(&path, "%s/%s%s", self->folder, name, ending);
    return path;
}

/* Clears `content` either way. */
static silw_status save(const page *self, const char *name, const char *ending, text *content,
                        silw_error *error)
{
    text path = page_path(self, name, ending);
    const silw_status status = file_write(text_string(&path), content, error);
    text_clear(&path);
    text_clear(content);
    return status;
}

silw_status page_open(page *self, silw_error *error)
{
    picture kind;
    const char *folder = self->folder;
    self->can_draw = plot_picture_for(&kind, "any.png", NULL) == SILW_OK;
    if (mkdir(folder, 0777) != 0 && errno != EEXIST)
        return SILW_FAIL(error, SILW_EIO, "cannot make the folder '%.300s': %s", folder,
                         strerror(errno));
    text index = page_path(self, "index", ".html");
    const silw_status status = file_check(text_string(&index), error);
    text_clear(&index);
    if (status == SILW_OK && !self->can_draw)
        result_warn(self->out,
                    "gnuplot is not on the PATH, so the page has scripts but no pictures");
    return status;
}

void page_section(page *self, const char *anchor, const char *heading)
{
    text_add(&self->contents, "<a href=\"#%s\">", anchor);
    typeset(&self->contents, ESCAPE_HTML, heading);
    text_add(&self->contents, "</a>\n");
    text_add(&self->body, "<h2 id=\"%s\">", anchor);
    typeset(&self->body, ESCAPE_HTML, heading);
    text_add(&self->body, "</h2>\n");
}

void page_paragraph(page *self, const char *words)
{
    text_add(&self->body, "<p>");
    typeset(&self->body, ESCAPE_HTML, words);
    text_add(&self->body, "</p>\n");
}

/* A kept exhibit starts with this line, and is taken over only if the line is the same. */
static text stamp_of(const page *self, const exhibit *item)
{
    text stamp = {0};
    text_add(&stamp, "%s %s ", silw_version(), self->can_draw ? "drawn" : "undrawn");
    exhibit_command(&stamp, item);
    text_add(&stamp, "\n");
    return stamp;
}

static bool has_file(const page *self, const char *name, const char *ending)
{
    text path = page_path(self, name, ending);
    const bool exists = access(text_string(&path), R_OK) == 0;
    text_clear(&path);
    return exists;
}

static bool take_over(page *self, const exhibit *item)
{
    text path = page_path(self, item->name, ".part"), stamp = stamp_of(self, item), kept = {0};
    FILE *file = fopen(text_string(&path), "rb");
    if (file) {
        file_read_stream(&kept, file);
        fclose(file);
    }
    const bool fits = strncmp(text_string(&kept), text_string(&stamp), stamp.length) == 0 &&
                      has_file(self, item->name, ".csv") &&
                      (!item->draws || has_file(self, item->name, ".gp"));
    if (fits)
        text_add_bytes(&self->body, kept.data + stamp.length, kept.length - stamp.length);
    text_clear(&path);
    text_clear(&stamp);
    text_clear(&kept);
    return fits;
}

/* The files first and the kept copy last, so that an interrupted exhibit is done again. */
static silw_status publish(page *self, const exhibit *item, const result *found, silw_error *error)
{
    text content = {0}, png = {0};
    writer_render(&content, found, "csv", NULL);
    SILW_TRY(save(self, item->name, ".csv", &content, error));
    if (item->draws) {
        char script[sizeof item->name + sizeof ".gp"];
        snprintf(script, sizeof script, "%s.gp", item->name);
        SILW_TRY(plot_render(&content, &found->figure, script, error));
        SILW_TRY(save(self, item->name, ".gp", &content, error));
    }
    if (item->draws && self->can_draw)
        SILW_TRY(plot_render(&png, &found->figure, "any.png", error));
    const size_t start = self->body.length;
    exhibit_render(&self->body, item, found, &png);
    text_clear(&png);
    if (found->status == EXIT_UNDECIDED)
        self->out->status = EXIT_UNDECIDED;
    if (!self->resumes || found->status == EXIT_UNDECIDED)
        return SILW_OK;
    content = stamp_of(self, item);
    text_add_bytes(&content, self->body.data + start, self->body.length - start);
    return save(self, item->name, ".part", &content, error);
}

static silw_status compute(page *self, exhibit *item, json_t **json, silw_error *error)
{
    const char *argv[MAX_WORDS + 1];
    silw_control part;
    const silw_execution share =
        progress_part_of(&part, &self->execution, self->done,
                         self->done < self->expected ? self->expected : self->done + 1);
    result found;
    result_init(&found);
    found.on_warning = self->out->on_warning;
    silw_status status = words_ask(&found, exhibit_argv(argv, item), argv, &share, error);
    item->draws &= !plot_is_empty(&found.figure);
    found.rows_in_csv |= item->draws && json_array_size(found.rows) > MOST_ROWS_UNDER_A_FIGURE;
    if (status == SILW_OK)
        status = publish(self, item, &found, error);
    if (status == SILW_OK && json)
        *json = json_incref(found.json);
    result_clear(&found);
    return status;
}

silw_status page_add(page *self, exhibit *item, json_t **found, silw_error *error)
{
    const bool kept = self->resumes && !found && take_over(self, item);
    const silw_status status = kept ? SILW_OK : compute(self, item, found, error);
    text typed = {0};
    exhibit_command(&typed, item);
    result_add_row(self->out, json_pack("{ss so so sb}", "name", item->name, "command",
                                        value_string(text_string(&typed)), "reduced",
                                        value_string(item->reduced), "kept", kept));
    self->done++;
    text_clear(&typed);
    text_clear(&item->line);
    return status;
}

silw_status page_write(const page *self, const char *title, silw_error *error)
{
    text html = {0}, heading = {0};
    text_add_escaped(&heading, ESCAPE_HTML, title);
    text_add(&html,
             "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
             "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
             "<link rel=\"icon\" href=\"data:,\">\n<title>%s</title>\n<style>\n%s</style>\n"
             "</head>\n<body>\n<header>\n<h1>%s</h1>\n<nav>\n%s</nav>\n</header>\n<main>\n%s"
             "</main>\n<footer>Computed by silw %s.</footer>\n</body>\n</html>\n",
             text_string(&heading), resource_text("plots/report.css"), text_string(&heading),
             text_string(&self->contents), text_string(&self->body), silw_version());
    text_clear(&heading);
    return save(self, "index", ".html", &html, error);
}

void page_clear(page *self)
{
    text_clear(&self->contents);
    text_clear(&self->body);
}
