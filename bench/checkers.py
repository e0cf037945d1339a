"""Runs interleave, Spin and Rumur on one model each, and measures the whole process."""
import dataclasses
import json
import pathlib
import re
import statistics
import subprocess
import time
from collections.abc import Sequence

ROOT = pathlib.Path(__file__).resolve().parents[1]
MODELS = ROOT / "bench" / "models"
COMMAND = ROOT / "build" / "interleave"
LAST_RELEASE = "85d616b"


@dataclasses.dataclass(frozen=True)
class Measurement:
    states: int
    seconds: float
    peak_bytes: int
    verdicts: dict[str, str]
    processes: int = 0  # known for interleave only


def timed(command: Sequence[object], folder: pathlib.Path) -> tuple[str, float, int]:
    """Returns the output, the wall time and the peak resident memory."""
    # GNU time is small; a child of Python would count Python's own memory as its peak.
    peak = folder / "peak"
    started = time.perf_counter()
    run = subprocess.run(["/usr/bin/time", "-o", str(peak), "-f", "%M", *map(str, command)],
                         cwd=folder, capture_output=True, text=True, check=False)
    seconds = time.perf_counter() - started
    return run.stdout, seconds, int(peak.read_text().split()[-1]) * 1024


def number_before(words: str, output: str) -> int:
    found = re.search(r"([\d.e+]+) " + words, output)
    if not found:
        raise SystemExit(f"no '{words}' in this output:\n{output}")
    return int(float(found[1]))


def wall_time(command: Sequence[object], folder: pathlib.Path) -> float:
    started = time.perf_counter()
    subprocess.run([*map(str, command)], cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=False)
    return time.perf_counter() - started


def build_release(folder: pathlib.Path) -> pathlib.Path:
    """Builds the last release from the history, and returns its command."""
    source = folder / "release"
    source.mkdir()
    archive = subprocess.run(["git", "-C", ROOT, "archive", LAST_RELEASE], stdout=subprocess.PIPE, check=True)
    subprocess.run(["tar", "-x", "-C", source], input=archive.stdout, check=True)
    for arguments in ["-B", "build", "-DBUILD_TESTING=OFF"], ["--build", "build", "--target", "interleave", "-j", "2"]:
        subprocess.run(["cmake", *arguments], cwd=source, stdout=subprocess.DEVNULL, check=True)
    return source / "build" / "interleave"


def interleave(folder: pathlib.Path, program: object, *flags: object, runs: int = 5,
               executable: pathlib.Path = COMMAND) -> Measurement:
    """Several runs are timed without GNU time, which takes milliseconds itself, and give their median."""
    command = [executable, "check", program, "--json", *flags]
    output, seconds, peak_bytes = timed(command, folder)
    if runs > 1:
        seconds = statistics.median(wall_time(command, folder) for _ in range(runs))
    report = json.loads(output)
    verdicts = {name: result["verdict"] for name, result in report["properties"].items()}
    return Measurement(report["states"], seconds, peak_bytes, verdicts, len(report["processes"]))


def spin(folder: pathlib.Path, model: str, size: int, options: str, live: bool = False) -> Measurement:
    defines = [f"-DN={size}", *(["-DLIVE"] if live else [])]
    subprocess.run(["spin", *defines, "-a", MODELS / f"{model}.pml"], cwd=folder, check=True,
                   stdout=subprocess.DEVNULL)
    subprocess.run(["gcc", "-O2", "-w", "-DNOBOUNDCHECK", "-DMEMLIM=16000",
                    "-DNFAIR=4" if live else "-DSAFETY", "-o", "pan", "pan.c"], cwd=folder, check=True)
    output, seconds, peak_bytes = timed(["./pan", *options.split()], folder)
    verdict = "holds" if "errors: 0" in output else "violated"
    if "max search depth too small" in output or "Search not completed" in output:
        verdict = "unknown"
    return Measurement(number_before("states, stored", output), seconds, peak_bytes,
                       {"starvation-freedom" if live else "mutual-exclusion": verdict})


def rumur(folder: pathlib.Path, model: str, size: int, threads: int) -> Measurement:
    text = re.sub(r"const N: \d+", f"const N: {size}", (MODELS / f"{model}.m").read_text())
    (folder / "model.m").write_text(text)
    subprocess.run(["rumur", "--quiet", "--threads", str(threads), "--deadlock-detection", "off",
                    "--counterexample-trace", "off", "--output", "model.c", "model.m"], cwd=folder, check=True)
    subprocess.run(["gcc", "-std=c11", "-O3", "-march=native", "-mcx16", "-o", "model", "model.c", "-lpthread"],
                   cwd=folder, check=True)
    output, seconds, peak_bytes = timed(["./model"], folder)
    verdict = "holds" if "No error found" in output else "violated"
    return Measurement(number_before(r"states, \d+ rules", output), seconds, peak_bytes,
                       {"mutual-exclusion": verdict})
