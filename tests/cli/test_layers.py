"""The rules of docs/architecture.md on what each folder of src may use."""
import collections
import re
import subprocess
import unittest

from support import COMMAND, ROOT

SRC = ROOT / "src"
SOURCES = {path.relative_to(SRC).as_posix(): path.read_text()
           for path in SRC.rglob("*") if path.suffix in (".c", ".h", ".def")}

# A folder includes itself and those of earlier rows, but no other of its own row.
LAYERS = [["base"], ["platform"], ["lang"], ["vm"], ["models"], ["c", "explorer"], ["driver"], ["report"],
          ["simulate", "fences", "expect", "promela", "grade"], ["api", "cli"]]
# The same within a folder. Its loose files are free to include all these, and to be included.
INNER_LAYERS = {
    "explorer": [["reductions"], ["runs"], ["engine"], ["analysis"], ["c"]],
    "report": [["story"], ["text", "json", "dot", "core"], ["html"]],
    "platform": [["linux", "posix"]],
}
# Those that make no system call: ISO C's without <signal.h>, <time.h> and <threads.h>, and one more.
PURE_HEADERS = {f"{name}.h" for name in "assert ctype errno inttypes limits math setjmp stdalign stdarg "
                "stdatomic stdbool stddef stdint stdio stdlib string strings".split()}


def includes(pattern):
    return [(path, included) for path, text in SOURCES.items()
            for included in re.findall(rf"^#\s*include {pattern}", text, re.M)]


def may_include(layers, folder, other):
    rank = {name: index for index, row in enumerate(layers) for name in row}
    return folder == other or rank[other] < rank[folder]


def is_allowed(path, included):
    own, other = path.split("/"), included.split("/")
    if included == "interleave.h":
        return own[0] == "api"
    if included == "platform/system.h":
        return own[0] == "platform"
    if own[0] == other[0] and own[0] in INNER_LAYERS and len(own) > 2 and len(other) > 2:
        return may_include(INNER_LAYERS[own[0]], own[1], other[1])
    return may_include(LAYERS, own[0], other[0])


def files_with(pattern, among=""):
    return sorted(path for path, text in SOURCES.items()
                  if path.startswith(among) and re.search(pattern, re.sub("//.*", "", text)))


class LayerTest(unittest.TestCase):
    def test_every_folder_has_a_layer(self):
        self.assertEqual({path.split("/")[0] for path in SOURCES}, set(sum(LAYERS, [])))

    def test_includes_run_only_down_the_layers(self):
        found = includes('"(.+)"')
        self.assertGreater(len(found), 100)
        self.assertEqual([pair for pair in found if not is_allowed(*pair)], [])

    def test_the_rule_refuses_what_it_should(self):
        for pair in [("vm/step.c", "models/build.h"), ("grade/class.c", "cli/output.h"),
                     ("fences/search.c", "simulate/run.h"), ("cli/main.c", "platform/system.h"),
                     ("report/story/notes.c", "report/text/table.h"),
                     ("explorer/runs/confirm.c", "explorer/engine/graph.h")]:
            self.assertFalse(is_allowed(*pair), pair)

    def test_only_the_platform_calls_the_system(self):
        impure = [pair for pair in includes("<(.+)>")
                  if not pair[0].startswith("platform/") and pair[1] not in PURE_HEADERS]
        self.assertCountEqual(impure, [("base/json/json.c", "cjson/cJSON.h"),
                                       ("c/clang/unit.h", "clang-c/Index.h"),
                                       ("grade/roster/gradescope.c", "yaml.h"),
                                       ("report/dot/graph.c", "graphviz/cgraph.h")])
        self.assertEqual({path.split("/")[0] for path in
                          files_with(r"\b(fopen|freopen|tmpfile|remove|rename|system)\(")}, {"platform"})

    def test_each_library_stays_in_one_file(self):
        self.assertEqual(files_with(r"\bcJSON"), ["base/json/json.c"])
        self.assertEqual(files_with(r"\bAg[a-z]+_t\b"), ["report/dot/graph.c"])
        self.assertEqual({path.rpartition("/")[0] for path in files_with(r"\bCX[A-Z]")}, {"c/clang"})
        self.assertEqual(files_with(r"\bstruct archive\b"), ["platform/archive.c"])

    def test_no_report_takes_a_step_or_searches(self):
        running = (r"\b(vm_(steps|starts|take|begin)|trace_(extend|judge|confirm|violates)|waits_find|"
                   r"diagram_explore|deadlock_judge|(explorer|driver)_(check|outcomes))\(")
        self.assertEqual(files_with(running, "report/"), [])
        self.assertTrue(files_with(running, "simulate/"))

    def test_all_load_and_check_through_the_driver(self):
        callers = files_with(r"\b(lang_read|model_build|c_build|explorer_check|explorer_outcomes)\(")
        self.assertEqual({path.split("/")[0] for path in callers}, {"lang", "models", "c", "explorer", "driver"})

    def test_nothing_depends_on_the_order_of_opcodes(self):
        self.assertEqual(files_with(r"[<>]=? *OP_|\bOP_\w+ *[<>+-]"), [])

    def test_each_type_name_means_one_thing(self):
        names = collections.Counter(name for text in SOURCES.values() for name in
                                    re.findall(r"^(?:\}|typedef .*) ([A-Z]\w+);", text, re.M))
        self.assertGreater(len(names), 100)
        self.assertEqual([name for name, count in names.items() if count > 1], [])

    def test_folders_and_the_command_stay_small(self):
        sizes = collections.Counter(path.rpartition("/")[0] for path in SOURCES)
        self.assertEqual({folder: size for folder, size in sizes.items() if size > 35}, {})
        self.assertLess(sum(text.count("\n") for path, text in SOURCES.items() if path.startswith("cli/")), 2500)

    def test_the_library_neither_prints_nor_exits_nor_forks(self):
        used = subprocess.check_output(["nm", "-Du", COMMAND.parent / "libinterleave.so"], text=True)
        names = set(re.findall(r" (\w+)(?:@.*)?$", used, re.M))
        self.assertIn("free", names)
        self.assertEqual(names & {"stdout", "stderr", "printf", "puts", "exit", "fork", "signal",
                                  "__sysv_signal", "sigaction"}, set())
