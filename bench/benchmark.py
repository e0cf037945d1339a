"""Measures interleave beside Spin and Rumur, and prints Markdown tables."""
import argparse
import pathlib
import subprocess
import sys
import tempfile
from collections.abc import Callable

from checkers import MODELS, ROOT, Measurement, build_release, interleave, rumur, spin

THREADS = 2
EXCLUSION = ("--check", "mutual-exclusion")
# Spin's depth and table are sized to each model, since oversized ones cost it seconds.
SAFETY_WORK = [("filter", 5, "-m6100000 -w25"), ("szymanski", 5, "-m200000 -w23"),
               ("tas-waiting", 9, "-m2500000 -w23")]
PLAIN_WORK = [("filter", "N=5"), ("dijkstra", "N=5"), ("semaphore-strong", "N=9"), ("semaphore-strong", "N=30"),
              ("tas", "N=12"), ("tas", "N=30"), ("readers-writers", "READERS=6"), ("readers-writers", "READERS=30"),
              ("philosophers", "N=8"), ("bakery", "N=4"), (MODELS / "lost-updates.ilv", "N=3")]
RELEASE_SECONDS = 45
CLAIMS = ["always inside(critical) <= 1", "always possible P[0]@critical", "flag[0] == 1 leads to P[0]@critical",
          "forall (k in 0..N-1) flag[k] == 1 leads to P[k]@critical",
          "(always eventually flag[0] == 1) -> (always eventually P[0]@critical)",
          "flag[0] == 1 leads to P[1]@critical"]


def ours(folder: pathlib.Path, model: str, size: int, *flags: object, threads: int = THREADS,
         runs: int = 5) -> Measurement:
    return interleave(folder, MODELS / f"{model}.ilv", "-D", f"N={size}", "--threads", threads, *flags, runs=runs)


def heading(title: str, *more: str) -> None:
    columns = ["work", "states", "time", "memory", *more]
    print(f"\n### {title}\n\n| {' | '.join(columns)} |\n|{'---|' * len(columns)}")


def duration(seconds: float) -> str:
    return f"{seconds:.2f} s" if seconds >= 0.1 else f"{seconds * 1e3:.1f} ms"


def row(work: str, result: Measurement, *more: str) -> None:
    if "unknown" in result.verdicts.values():
        sys.exit(f"{work} did not finish: {result.verdicts}")
    cells = [work, f"{result.states:,}", duration(result.seconds), f"{result.peak_bytes / 1e6:,.0f} MB", *more]
    print(f"| {' | '.join(cells)} |", flush=True)


def compare(work: str, base: Measurement, others: dict[str, Measurement]) -> None:
    row(f"**{work}**", base, "", "")
    for name, other in others.items():
        if any(base.verdicts[key] != other.verdicts[key] for key in base.verdicts.keys() & other.verdicts.keys()):
            sys.exit(f"{work}: {name} says {other.verdicts}, but interleave says {base.verdicts}")
        row(name, other, f"{other.seconds / base.seconds:.1f}", f"{other.peak_bytes / base.peak_bytes:.1f}")


def beside_release(work: str, result: Measurement, release: Measurement, *more: str) -> None:
    for name, verdict in release.verdicts.items():
        if verdict not in ("unknown", result.verdicts[name]):
            sys.exit(f"{work}: the last release says {release.verdicts}, but this says {result.verdicts}")
    if "unknown" in release.verdicts.values():
        row(work, result, *more, f"not done in {release.seconds:.0f} s", "")
    else:
        row(work, result, *more, duration(release.seconds), f"{release.seconds / result.seconds:.1f}")


def plain(folder: pathlib.Path) -> None:
    release = build_release(folder)
    heading("A plain check", "time a state", "last release", "its time ÷ ours")

    def measure(work: str, *arguments: object) -> None:
        arguments += ("--threads", THREADS)
        result = interleave(folder, *arguments)
        before = interleave(folder, *arguments, "--timeout", RELEASE_SECONDS, runs=1, executable=release)
        is_large = result.states > 1_000_000  # or else the time is mostly that of earlier stages
        beside_release(work, result, before, f"{result.seconds / result.states * 1e9:,.0f} ns" if is_large else "")

    for program, define in PLAIN_WORK:
        measure(f"{pathlib.Path(program).stem} {define}", program, "-D", define)
        if program in ("filter", "dijkstra"):
            measure("only its exclusion, with `--no-reduce`", program, "-D", define, *EXCLUSION, "--no-reduce")
    measure("philosophers N=10, ordered, assertions", MODELS / "philosophers.ilv", "-D", "N=10", "--check", "assertions")


def peers(folder: pathlib.Path) -> None:
    heading("Beside Spin and Rumur", "time ÷ ours", "memory ÷ ours")
    for model, size, spin_options in SAFETY_WORK:
        compare(f"{model} N={size}, mutual exclusion", ours(folder, model, size, *EXCLUSION), {
            "with `--no-reduce`": ours(folder, model, size, *EXCLUSION, "--no-reduce", runs=1),
            "with one thread": ours(folder, model, size, *EXCLUSION, threads=1),
            "Spin": spin(folder, model, size, spin_options),
            "Rumur": rumur(folder, model, size, THREADS)})
    compare("szymanski N=5, all six properties", ours(folder, "szymanski", 5), {
        "with `--no-reduce`": ours(folder, "szymanski", 5, "--no-reduce", runs=1),
        "Spin, starvation of one process": spin(folder, "szymanski", 5, "-a -f -m1000000 -w24", live=True)})


def blocking(folder: pathlib.Path) -> None:
    heading("Semaphores and monitors", "time ÷ ours", "memory ÷ ours")
    for model, size in [("philosophers", 8), ("monitor-buffer", 3)]:
        compare(f"{model} N={size}, assertions", ours(folder, model, size, "--check", "assertions"), {
            "with `--no-reduce`": ours(folder, model, size, "--check", "assertions", "--no-reduce", runs=1),
            "all default properties": ours(folder, model, size, runs=1)})


def claims(folder: pathlib.Path) -> None:
    heading("Claims", "verdict")
    program = folder / "claims.ilv"
    for claim in CLAIMS:
        program.write_text(f"{(MODELS / 'szymanski.ilv').read_text()}claim c: {claim};\n")
        result = interleave(folder, program, "-D", "N=5", "--threads", THREADS, "--check", "c")
        row(f"`{claim}`", result, result.verdicts["c"])


def growth_row(work: str, result: Measurement) -> None:
    row(work, result, f"{result.seconds / result.states * 1e9:.0f} ns", f"{result.peak_bytes / result.states:.1f} B")


def scaling(folder: pathlib.Path) -> None:
    heading("Large searches", "time a state", "memory a state")
    for model, size, *flags in [("szymanski", 6), ("szymanski", 6, "--no-reduce"), ("tas-waiting", 12)]:
        growth_row(" ".join([f"{model} N={size}", *(f"`{flag}`" for flag in flags)]),
                   ours(folder, model, size, "--check", "assertions", *flags, runs=1))


def classroom(folder: pathlib.Path) -> None:
    heading("Classroom programs, all default properties")
    names = [path.stem for path in sorted(ROOT.glob("programs/*/*.ilv"))]
    pairs = {name: interleave(folder, name, runs=11) for name in names if interleave(folder, name, runs=1).processes == 2}
    by_time = sorted(pairs, key=lambda name: pairs[name].seconds)
    row("peterson", pairs["peterson"])
    row(f"the median of the {len(pairs)} two-process programs", pairs[by_time[len(pairs) // 2]])
    for name in by_time[-3:]:
        row(f"among the slowest: {name}", pairs[name])
    row("bakery N=3, unbounded tickets", interleave(folder, "bakery", "-D", "N=3"))


def real_c(folder: pathlib.Path) -> None:
    heading("Exercises in C, all default properties")
    paths = sorted(ROOT.glob("tests/c/programs/exercises/*.c"))
    results = {path.name: interleave(folder, path, runs=11) for path in paths}
    by_time = sorted(results, key=lambda name: results[name].seconds)
    row(f"the median of the {len(paths)} exercises", results[by_time[len(paths) // 2]])
    for name in by_time[-3:]:
        row(f"among the slowest: {name}", results[name])
    row("c-counter-mutex ROUNDS=1000000", interleave(folder, "c-counter-mutex", "-D", "ROUNDS=1000000", runs=11))


def grading(_: pathlib.Path) -> None:
    print("\n### Grading\n", flush=True)
    subprocess.run([sys.executable, "-B", ROOT / "bench" / "grading.py"], check=True)


def huge(folder: pathlib.Path) -> None:
    heading("The filter lock for six", "time a state", "memory a state")
    growth_row("filter N=6", ours(folder, "filter", 6, *EXCLUSION, "--max-memory", "16G", runs=1))


PARTS: dict[str, Callable[[pathlib.Path], None]] = {
    part.__name__: part for part in [plain, peers, blocking, claims, scaling, classroom, real_c, grading, huge]}


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench/run", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"of {', '.join(PARTS)}; all but huge by default")
    parts = parser.parse_args().parts or [name for name in PARTS if name != "huge"]
    if not set(parts) <= set(PARTS):
        parser.error(f"the parts are {', '.join(PARTS)}")
    with tempfile.TemporaryDirectory() as folder:
        for name in parts:
            PARTS[name](pathlib.Path(folder))


if __name__ == "__main__":
    main()
