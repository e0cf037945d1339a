"""The installed tree and the Debian package, used from outside the project."""
import os
import pathlib
import re
import shlex
import shutil
import subprocess
import tempfile
import unittest

from support import COMMAND, ROOT, SANITIZED, CommandTest

BUILD = COMMAND.parent
CLIENT = ROOT / "tests" / "client"
RACE = "int n;\nprocess P(i in 0..1) { n++; }\nfinal n == 2;\n"


def output_of(*command, status=0, **options):
    result = subprocess.run(list(map(str, command)), capture_output=True, encoding="utf-8",
                            stdin=subprocess.DEVNULL, timeout=300, **options)
    assert result.returncode == status, result.stdout + result.stderr
    return result.stdout + result.stderr


def commands_and_flags():
    listing = output_of(COMMAND, "--help").split("Commands:\n")[1].split("\n\n")[0]
    return {command: re.findall(r"^ +(?:-\w, )?(--[\w-]+)",
                                output_of(COMMAND, command, "--help"), re.M)
            for command in re.findall(r"^  (\w+)", listing, re.M)}


@unittest.skipIf(SANITIZED, "a sanitized build is not installed")
class InstallTest(CommandTest):
    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        first = pathlib.Path(scratch.name) / "first"
        output_of("cmake", "--install", BUILD, "--prefix", first)
        cls.prefix = first.rename(first.with_name("moved"))
        cls.library = next(cls.prefix.rglob("libinterleave.so"))

    def test_the_command_checks_a_builtin_and_a_file_from_another_folder(self):
        command = self.prefix / "bin" / "interleave"
        self.assertIn("holds", output_of(command, "check", "peterson", cwd=self.folder))
        output_of(command, "check", self.write("race.ilv", RACE), cwd=self.folder, status=1)
        self.assertTrue((self.folder / "out" / "race.assertions.dot").exists())

    def test_nothing_is_built_for_this_processor_alone(self):
        flags = (BUILD / "compile_commands.json").read_text()
        self.assertNotRegex(flags, r"-m(arch|tune|cpu)=|-m(avx|sse4|bmi)")

    def test_the_library_exports_its_header_and_nothing_else(self):
        header = (self.prefix / "include" / "interleave.h").read_text()
        exported = output_of("nm", "-D", "--defined-only", "--format=just-symbols", self.library)
        self.assertEqual(set(exported.split()), set(re.findall(r"(interleave_\w+)\(", header)))

    def assert_client_works(self, client, **options):
        text = output_of(client, self.write("race.ilv", RACE), cwd=self.folder, status=1, **options)
        self.assertIn("assertions does not hold", text)
        self.assertIn("deadlock-freedom holds", text)

    def test_clients_build_with_pkg_config(self):
        environment = dict(os.environ, PKG_CONFIG_PATH=str(self.library.parent / "pkgconfig"),
                           LD_LIBRARY_PATH=str(self.library.parent))
        flags = output_of("pkg-config", "--cflags", "--libs", "interleave", env=environment)
        manual = re.search(r"```c\n(#include.*?)```", (ROOT / "docs/library.md").read_text(), re.S)
        for source, name in (CLIENT / "client.c", "client"), (self.write("m.c", manual[1]), "m"):
            output_of("cc", "-std=c99", "-Wall", "-Werror", source, "-o", name,
                      *shlex.split(flags), cwd=self.folder)
        self.assert_client_works(self.folder / "client", env=environment)
        self.assertIn("mutual-exclusion is violated",
                      output_of(self.folder / "m", env=environment))

    def test_a_client_builds_with_find_package(self):
        output_of("cmake", "-S", CLIENT, "-B", self.folder, f"-DCMAKE_PREFIX_PATH={self.prefix}")
        output_of("cmake", "--build", self.folder)
        self.assert_client_works(self.folder / "client")

    @unittest.skipUnless(shutil.which("groff"), "needs groff")
    def test_the_manual_has_every_command_and_flag(self):
        page = self.prefix / "share/man/man1/interleave.1"
        self.assertEqual(output_of("groff", "-man", "-Tutf8", "-ww", "-z", page), "")
        text = output_of("groff", "-man", "-Tascii", "-P-cbou", page)
        self.assertNotRegex(text, r"@[A-Z_]+@")
        for command, flags in commands_and_flags().items():
            self.assertIn(f"interleave {command}", text)
            for flag in flags:
                self.assertRegex(text, rf"(?m)^ +(-\w, )?{flag}\b")

    def bash_offers(self, *words):
        script = ('source "$1"; shift; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _interleave; '
                  'printf "%s\\n" "${COMPREPLY[@]}"')
        return output_of("bash", "-c", script, "bash",
                         self.prefix / "share/bash-completion/completions/interleave",
                         "interleave", *words, cwd=self.folder).strip().splitlines()

    def test_bash_completes_commands_flags_values_and_programs(self):
        self.write("dek my.ilv", RACE)
        self.write("figures/x", "")
        for command, flags in commands_and_flags().items():
            self.assertIn(command, self.bash_offers(""))
            self.assertEqual(self.bash_offers(command, "--"), flags)
        for words, offers in [(["check", "dek"], ["dek my.ilv", "dekker"]),
                              (["check", "--json", "dekk"], ["dekker"]),
                              (["check", "--memory", ""], ["sc", "tso", "pso"]),
                              (["check", "--memory", "=", "t"], ["tso"]),
                              (["check", "--check", "progress,mu"], ["progress,mutual-exclusion"]),
                              (["check", "--out", ""], ["figures"]),
                              (["check", "-D", ""], []),
                              (["nonsense", ""], [])]:
            self.assertEqual(self.bash_offers(*words), offers, words)

    @unittest.skipUnless(shutil.which("zsh"), "needs zsh")
    def test_zsh_completes_commands_flags_values_and_programs(self):
        completions = {"interleave outc": "interleave outcomes",
                       "interleave check dekk": "interleave check dekker",
                       "interleave check --no-r": "interleave check --no-reduce",
                       "interleave check x --memory t": "interleave check x --memory tso",
                       "interleave check --check progress,mu":
                           "interleave check --check progress,mutual-exclusion"}
        completions.update({f"interleave {command} --colo": f"interleave {command} --color"
                            for command in commands_and_flags()})
        text = output_of("zsh", "-f", ROOT / "tests/cli/complete.zsh",
                         self.prefix / "share/zsh/site-functions", *completions, cwd=self.folder)
        self.assertEqual([line.rstrip(" ,=") for line in text.splitlines()],
                         list(completions.values()))

    @unittest.skipUnless(shutil.which("dpkg-shlibdeps"), "needs dpkg-dev")
    def test_the_debian_package_has_its_files_and_dependencies(self):
        output_of("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.folder)
        package = next(self.folder.glob("interleave_*.deb"))
        depends = output_of("dpkg-deb", "--field", package, "Depends")
        for library in "libc6", "libcgraph", "libcjson1", "libyaml", "libarchive13":
            self.assertIn(library, depends)
        usr = self.folder / "root" / "usr"
        output_of("dpkg-deb", "--extract", package, usr.parent)
        for pattern in ["include/interleave.h", "share/man/man1/interleave.1.gz",
                        "share/bash-completion/completions/interleave",
                        "share/zsh/vendor-completions/_interleave",
                        "share/vim/vimfiles/syntax/interleave.vim", "lib*/**/libinterleave.so.0",
                        "lib*/**/interleave.pc", "lib*/**/interleaveConfig.cmake"]:
            self.assertTrue(list(usr.glob(pattern)), pattern)
        output_of(usr / "bin" / "interleave", "check", "peterson", cwd=self.folder)
