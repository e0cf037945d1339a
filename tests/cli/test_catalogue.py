"""The built-in programs: `list`, `show`, and the form of each file."""
import re

from support import ROOT, CommandTest

FILES = sorted((ROOT / "programs").glob("*/*.*"))


class Catalogue(CommandTest):
    def test_list_has_each_file_once_with_its_topic_and_summary(self):
        wanted = [{"name": path.stem, "topic": path.parent.name.split("-", 1)[1],
                   "summary": path.read_text().splitlines()[0].removeprefix("// ")}
                  for path in FILES]
        self.assertEqual(self.run_json("list")["programs"], wanted)
        rows = [line.split(None, 2) for line in self.run_command("list", status=0).stdout.splitlines()]
        self.assertEqual(rows, [[row["topic"], row["name"], row["summary"]] for row in wanted])

    def test_names_are_unique_and_include_the_classics(self):
        names = [path.stem for path in FILES]
        self.assertEqual(len(names), len(set(names)))
        self.assertLessEqual({"dekker", "peterson", "bakery", "strict-alternation",
                              "flags-test-then-set", "flags-set-then-test", "flags-back-off",
                              "buffer-mutex-first", "buffer-slot-first"}, set(names))

    def test_each_program_opens_with_a_summary_and_a_lesson(self):
        for path in FILES:
            with self.subTest(path.stem):
                self.assertRegex(path.read_text(), r"\A// .{20,70}\n//\n// (?!expect|outcomes)")

    def test_programs_refer_only_to_programs_that_exist(self):
        names = {path.stem for path in FILES}
        for path in FILES:
            prose = path.read_text().replace("\n// ", " ")
            for name in re.findall(r"(?:Repaired in|[Ss]ee) ([a-z]+(?:-[a-z]+)+)", prose):
                self.assertIn(name, names, path.stem)

    def test_the_manual_names_every_program(self):
        manual = (ROOT / "docs" / "catalogue.md").read_text()
        self.assertEqual([path.stem for path in FILES if f"`{path.stem}`" not in manual], [])

    def test_show_prints_a_built_in_program_that_can_be_checked(self):
        shown = self.run_command("show", "peterson", status=0).stdout
        self.assertEqual(shown, next(p for p in FILES if p.stem == "peterson").read_text())
        self.run_command("check", self.write("mine.ilv", shown), status=0)

    def test_show_decodes_a_file_and_keeps_it_from_driving_the_terminal(self):
        name = self.write("odd.ilv", "// café \x1b[2J\r\n\tint x;\r\n".encode("utf-16"))
        self.assertEqual(self.run_command("show", name, status=0).stdout,
                         "// café \\x1b[2J\n\tint x;\n")

    def test_show_suggests_a_near_name(self):
        self.assertIn("'peterson'", self.run_command("show", "petersen", status=2).stderr)
