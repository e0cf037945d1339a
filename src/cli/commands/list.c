// interleave list
#include "cli/output.h"
#include "models/catalogue.h"
#include "report/json/subject.h"
#include "report/text/table.h"

static void fill_json(Json root, const void *context) {
    (void)context;
    json_add_integer(root, "schema", JSON_SCHEMA);
    const Json programs = json_add_array(root, "programs");
    for (size_t index = 0; index < catalogue_count(); index++) {
        const CatalogueEntry *entry = catalogue_at(root.arena, index);
        const Json program = json_add_object(programs, NULL);
        json_add_string(program, "name", entry->name);
        json_add_string(program, "topic", entry->topic);
        json_add_string(program, "summary", entry->summary);
    }
}

static const char *as_table(const Cli *cli) {
    Table table = {.arena = cli->arena, .columns = 3};
    for (size_t index = 0; index < catalogue_count(); index++) {
        const CatalogueEntry *entry = catalogue_at(cli->arena, index);
        table_add_row(&table);
        table_put(&table, 0, INK_FAINT, entry->topic);
        table_put(&table, 1, INK_BOLD, entry->name);
        table_put(&table, 2, INK_PLAIN, entry->summary);
    }
    Text text = {.arena = cli->arena};
    table_write(&table, output_style(cli), &text);
    return text_string(&text);
}

ExitStatus command_list(Cli *cli) {
    const bool json = cli->options[OPTION_JSON].given;
    output_print(cli, json ? json_document(cli->arena, fill_json, NULL) : as_table(cli));
    return STATUS_OK;
}
