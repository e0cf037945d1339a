"""Puts generated C programs to compare_c, which checks each with and without reductions.

    run.py COMPARE_C                       the suite's programs; SEEDS in the environment sets how many
    run.py COMPARE_C FAMILY FIRST COUNT    more of one family, or of `all`
    run.py COMPARE_C FAMILY SEED           one, which is printed too
"""
import collections
import os
import pathlib
import subprocess
import sys
import tempfile

from families import FAMILIES, program

SUITE_SEEDS = 16
PROPERTIES = ["assertions", "deadlock-freedom", "race-freedom"]
# What some programs of a family must show, or their agreement would mean little.
EXPECTED = [f"{name}={verdict}" for name in PROPERTIES for verdict in ("holds", "violated")]
EXPECTED += ["fewer-states", "ignores-values"]
ALSO_EXPECTED = {"long-loops": ["repeats-loops"], "ways-out": ["repeats-loops"]}


def compare(command, family, seeds):
    """Returns how often each word came in the summaries, and the complaints."""
    with tempfile.TemporaryDirectory() as folder:
        names = [f"{family}-{seed}.c" for seed in seeds]
        for name, seed in zip(names, seeds):
            pathlib.Path(folder, name).write_text(program(family, seed))
        run = subprocess.run([command, *names], cwd=folder, stdout=subprocess.PIPE, text=True)
    lines = run.stdout.splitlines()
    complaints = [line for line in lines if " FAULT " in line]
    if run.returncode not in (0, 1) or bool(run.returncode) != bool(complaints):
        seen = {line.split(":")[0] for line in lines}
        culprit = next((name for name in names if name not in seen), family)
        complaints.append(f"{culprit}: compare_c ended with status {run.returncode}")
    words = (word for line in lines if " FAULT " not in line for word in line.split()[1:])
    return collections.Counter(words), complaints


def lacks(family, tally, count):
    complaints = [f"{family}: no program has {word}"
                  for word in EXPECTED + ALSO_EXPECTED.get(family, []) if not tally[word]]
    if tally["complete"] < count * 3 // 4:
        complaints.append(f"{family}: too many programs are too large for the unreduced search")
    return complaints


def print_row(family, tally):
    counts = ["/".join(str(tally[f"{name}={verdict}"]) for verdict in ("holds", "violated", "unknown"))
              for name in PROPERTIES]
    print(f"{family:16}", *(f"{count:>16}" for count in counts), flush=True)


def main(command, family="all", first=None, count=None):
    if first is None:
        seeds = range(2 if os.environ.get("INTERLEAVE_SANITIZED") else int(os.environ.get("SEEDS", SUITE_SEEDS)))
    else:
        seeds = range(int(first), int(first) + int(count or 1))
    if first is not None and count is None:
        print(program(family, seeds[0]))
    print(f"{'holds/violated/?':16}", *(f"{name:>16}" for name in PROPERTIES))
    failed = False
    for name in FAMILIES if family == "all" else [family]:
        tally, complaints = compare(os.path.abspath(command), name, seeds)
        if len(seeds) >= SUITE_SEEDS:
            complaints += lacks(name, tally, len(seeds))
        print_row(name, tally)
        for complaint in complaints:
            print(complaint)
        failed |= bool(complaints)
    return int(failed)


if __name__ == "__main__":
    if not 2 <= len(sys.argv) <= 5 or sys.argv[2:] and sys.argv[2] not in ["all", *FAMILIES]:
        sys.exit(f"{__doc__}\nThe families: {', '.join(FAMILIES)}")
    sys.exit(main(*sys.argv[1:]))
