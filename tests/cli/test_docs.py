"""Runs the examples of the top-level pages and docs/, each page in a folder of its own.

A `c` block whose first line is `// NAME.ilv` is saved under that name, and one with an expectation
line goes through `interleave test`. In a `console` block each `$ ` line is run, and must print what
follows it, spacing aside; `...` stands for any text. `$ cat FILE` of a new file creates it.
"""
import os
import re
import shutil
import subprocess
import unittest

from support import COMMAND, ROOT, CommandTest

PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")])
BLOCK = re.compile(r"^( *)```(\w*)\n(.*?)^\1```$", re.M | re.S)
EXAMPLE = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.M)


def shows(shown, printed):
    parts = [re.escape(" ".join(part.split())) for part in shown.split("...")]
    return re.fullmatch(".*".join(parts), " ".join(printed.split())) is not None


class PageTest(CommandTest):
    def setUp(self):
        super().setUp()
        for name in "programs", "examples", "bench":
            if (ROOT / name).is_dir():
                shutil.copytree(ROOT / name, self.folder / name)
        (self.folder / "build").mkdir()
        (self.folder / "build" / "interleave").symlink_to(COMMAND)
        self.status = 0

    def run_program(self, text):
        named = re.match(r"// ([\w./-]+\.ilv)\b", text)
        name = self.write(named[1] if named else "example.ilv", text)
        if re.search(r"^\s*// (expect|outcomes|rejected)\b.*:", text, re.M):
            self.run_command("test", name, status=0)

    def run_example(self, command, shown):
        listed = re.fullmatch(r"cat ([\w./-]+)", command)
        if listed and not (self.folder / listed[1]).exists():
            self.write(listed[1], shown)
            return
        path = f"{self.folder / 'build'}:{os.environ['PATH']}"
        result = subprocess.run(["bash", "-c", f"(exit {self.status})\n{command}"], cwd=self.folder,
                                env=dict(os.environ, PATH=path), stdin=subprocess.DEVNULL,
                                stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8",
                                timeout=300)
        self.status = result.returncode
        report = f"`{command}` ended with status {self.status} and printed:\n{result.stdout}"
        self.assertTrue(shows(shown, result.stdout) or not shown.strip(), report)
        allowed = {0, 1, 3} if "interleave" in command else {0}
        self.assertIn(self.status, allowed | ({2} if "error" in shown else set()), report)

    def run_page(self, page):
        text = page.read_text()
        for block in BLOCK.finditer(text):
            body = re.sub(f"(?m)^{block[1]}", "", block[3])
            with self.subTest(line=text.count("\n", 0, block.start()) + 1):
                if block[2] == "c":
                    self.run_program(body)
                elif block[2] == "console":
                    self.assertTrue(body.startswith("$ "), "a console block starts with `$ `")
                    for command, shown in EXAMPLE.findall(body):
                        self.run_example(command, shown)


for page in PAGES:
    setattr(PageTest, f"test_{page.stem}", lambda self, page=page: self.run_page(page))


class LinkTest(unittest.TestCase):
    def test_links_within_the_project_lead_somewhere(self):
        links = [(page, target) for page in PAGES for target in
                 re.findall(r"\]\((?!\w+:)([^)#\s]+)[^)]*\)", BLOCK.sub("", page.read_text()))]
        self.assertTrue(links)
        self.assertEqual([f"{page.name}: {target}" for page, target in links
                          if not (page.parent / target).exists()], [])

    def test_only_an_ellipsis_hides_a_difference(self):
        self.assertTrue(shows("a  b\n...\nd (1)\n", "a b\nc\nd (1)"))
        self.assertFalse(shows("a\nd\n", "a\nc\nd\n"))
        self.assertFalse(shows("a\n...\nd\n", "a\nd\ne\n"))
