// interleave check
#include "cli/figures.h"
#include "cli/loading.h"
#include "cli/output.h"
#include "cli/searching.h"
#include "platform/isolate.h"
#include "report/check_report.h"
#include "report/dot/render.h"
#include "report/dot/trace.h"
#include "report/html/page.h"
#include "report/story/explain.h"
#include "report/story/waits.h"

#include <string.h>

#define PAGE_BREAK "\f" // no figure has a control character in it

typedef struct {
    Property property;
    bool is_wait_graph;
    const Trace *trace; // NULL where the property holds, and an earlier figure is to go
} Figure;

typedef struct {
    Narrator narrator;
    const char *name;
    VEC(Figure) figures;
    bool has_trace;
} Album;

static Album plan_figures(Arena *arena, const CheckReport *report) {
    Album album = {.narrator = narrator_create(arena, report->subject->model),
                   .name = report->subject->name};
    for (Property property = 0; property < PROPERTY_COUNT; property++) {
        const Finding *finding = &report->result->findings[property];
        if (!finding->checked || finding->verdict == VERDICT_UNKNOWN)
            continue;
        VEC_PUSH(arena, &album.figures, {property, false, finding->trace});
        if (property == PROPERTY_DEADLOCK_FREEDOM)
            VEC_PUSH(arena, &album.figures, {property, true, finding->trace});
        album.has_trace |= finding->trace != NULL;
    }
    return album;
}

static const char *draw_figure(const Album *album, Figure figure) {
    const Narrator *narrator = &album->narrator;
    if (figure.is_wait_graph) {
        const Waits waits = waits_find(narrator, figure.trace, figure.trace->steps.count);
        return waits_dot(narrator, &waits,
                         string_printf(narrator->arena, "%s: who waits for what", album->name));
    }
    const char *title = string_printf(narrator->arena, "%s: %s is violated", album->name,
                                      property_name(figure.property));
    return trace_dot(narrator, figure.trace, title,
                     explain_trace(narrator, figure.property, figure.trace));
}

static const char *draw_album(void *context) {
    const Album *album = context;
    Text pages = {.arena = album->narrator.arena};
    for (size_t i = 0; i < album->figures.count; i++)
        if (album->figures.items[i].trace)
            text_printf(&pages, "%s" PAGE_BREAK, draw_figure(album, album->figures.items[i]));
    return text_string(&pages);
}

// All are drawn in one child process, since starting one costs more than a small search.
static void update_figures(Cli *cli, CheckReport *report) {
    Album album = plan_figures(cli->arena, report);
    const char *pages = album.has_trace ? isolate_text(cli->arena, draw_album, &album) : "";
    const Strings dots = string_words(cli->arena, pages, PAGE_BREAK);
    bool updated = true;
    for (size_t i = 0, page = 0; updated && i < album.figures.count; i++) {
        const Figure figure = album.figures.items[i];
        const char *stem =
            string_printf(cli->arena, "%s.%s%s", album.name, property_name(figure.property),
                          figure.is_wait_graph ? ".wait-for" : "");
        updated = figure.trace ? figures_write(cli, stem, dots.items[page++],
                                               &report->files[figure.property])
                               : figures_remove(cli, stem);
    }
}

static void write_page(Cli *cli, const Subject *subject, const Result *result) {
    HtmlPage page = {.arena = cli->arena, .title = subject->label, .render = render_dot};
    html_add_check(&page,
                   &(HtmlCheck){.subject = subject, .result = result, .state_diagram = true});
    const char *html = html_document(&page);
    output_file(cli, cli->options[OPTION_HTML].text, html, strlen(html));
}

static void print_report(Cli *cli, const CheckReport *report) {
    if (cli->options[OPTION_JSON].given) {
        output_print(cli, check_report_json(cli->arena, report));
        return;
    }
    Text text = {.arena = cli->arena};
    check_report_text(report, output_style(cli), &text);
    output_print(cli, text_string(&text));
}

static ExitStatus status_of(const Result *result) {
    ExitStatus status = STATUS_OK;
    for (Property property = 0; property < PROPERTY_COUNT; property++) {
        const Finding *finding = &result->findings[property];
        if (finding->checked && finding->verdict == VERDICT_VIOLATED)
            return STATUS_VIOLATED;
        if (finding->checked && finding->verdict == VERDICT_UNKNOWN)
            status = STATUS_UNKNOWN;
    }
    return status;
}

ExitStatus command_check(Cli *cli) {
    Subject subject;
    if (!loading_load(cli, cli->operands.items[0], &subject) ||
        !searching_properties_apply(cli, subject.model))
        return STATUS_BAD_INPUT;
    SearchOptions options = searching_options(cli);
    options.wants_advice = true;
    searching_begin(&options);
    const Result *result = explorer_check(cli->arena, subject.model, &options);
    searching_end();
    if (result->internal_error)
        return output_internal_error(cli, result->internal_error);

    CheckReport report = {.subject = &subject, .result = result};
    update_figures(cli, &report);
    if (cli->options[OPTION_HTML].given)
        write_page(cli, &subject, result);
    print_report(cli, &report);
    return status_of(result);
}
