"""Runs the built command in a scratch folder."""
import json
import os
import pathlib
import subprocess
import tempfile
import unittest

ROOT = pathlib.Path(__file__).resolve().parents[2]
COMMAND = pathlib.Path(os.environ.get("INTERLEAVE", ROOT / "build" / "interleave")).resolve()
SANITIZED = bool(os.environ.get("INTERLEAVE_SANITIZED"))


class CommandTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = pathlib.Path(scratch.name)

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return name

    def run_command(self, *arguments, status=None, **options):
        options.setdefault("timeout", 300)
        result = subprocess.run([COMMAND, *map(str, arguments)], cwd=self.folder,
                                capture_output=True, encoding="utf-8", **options)
        if status is not None:
            self.assertEqual(result.returncode, status, result.stdout + result.stderr)
        return result

    def run_json(self, *arguments, **options):
        return json.loads(self.run_command(*arguments, "--json", **options).stdout)
