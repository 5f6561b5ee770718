"""Runs tcdsl and its peers in turn on one synthetic catalogue, and prints the medians.

Usage: python benchmark/peers.py GENERATOR WORK [--rounds N] [--large]

GENERATOR is a script that takes a folder and a number of cases, and writes the same catalogue into
its subfolders tcdsl/, trlc/, strictdoc/ and markdown/. Each program is installed into an environment
of its own under WORK. Linux only: the memory is that of the largest process, as wait4 gives it.
"""

import argparse
import os
import shutil
import subprocess
import sys
import time
from collections.abc import Sequence
from pathlib import Path
from statistics import median
from typing import NamedTuple

from editing import edit_times

ROOT = Path(__file__).resolve().parents[1]
CASES, LARGE = 100, 1000
PANDOC_DOCUMENTS = 20


class Taken(NamedTuple):
    seconds: float
    megabytes: int


def install(work: Path, name: str, source: str) -> Path:
    programs = work / name / "bin"
    if not programs.exists():
        subprocess.run([sys.executable, "-m", "venv", work / name], check=True)
    subprocess.run(
        [programs / "pip", "install", "-q", source], check=True, stderr=subprocess.DEVNULL
    )
    return programs


def run(folder: Path, *command: str | Path, fresh: str = "") -> Taken:
    if fresh:
        shutil.rmtree(folder / fresh, ignore_errors=True)
    start = time.perf_counter()
    process = subprocess.Popen(
        command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"failed: {command}")
    return Taken(time.perf_counter() - start, usage.ru_maxrss // 1024)


def round_of_tcdsl(folder: Path, tcdsl: Path) -> dict[str, Taken]:
    def build(*options: str, fresh: str = "out") -> Taken:
        return run(folder, tcdsl, "build", "tcdsl", "-o", "out", *options, fresh=fresh)

    taken = {"check": run(folder, tcdsl, "check", "tcdsl")}
    taken |= {kinds: build("--only", kinds) for kinds in ("docx", "xlsx,trace", "site")}
    return taken | {"all": build(), "unchanged": build(fresh="")}


def round_of_peers(folder: Path, strictdoc: Path, pandoc: Path) -> dict[str, float]:
    export: Sequence[str | Path] = (strictdoc, "export", "strictdoc", "--output-dir", "peer")
    documents = sorted(folder.glob("markdown/*.md"))[:PANDOC_DOCUMENTS]
    each = median(run(folder, pandoc, path, "-o", "peer.docx").seconds for path in documents)
    excel = run(folder, *export, "--formats", "excel", fresh="peer").seconds
    html = run(folder, *export, fresh="peer").seconds
    unchanged = run(folder, *export).seconds
    return {
        "docx": each * CASES,
        "xlsx,trace": excel,
        "site": html,
        "all": html,
        "unchanged": unchanged,
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("generator", type=Path)
    parser.add_argument("work", type=Path)
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--large", action="store_true", help=f"also once at {LARGE} cases")
    arguments = parser.parse_args()
    work = arguments.work.resolve()
    tcdsl = install(work, "tcdsl", str(ROOT)) / "tcdsl"
    trlc, strictdoc = (install(work, name, name) / name for name in ("trlc", "strictdoc"))
    pandoc = next(install(work, "pypandoc_binary", "pypandoc_binary").parent.rglob("files/pandoc"))
    for size in (CASES, LARGE):
        subprocess.run(
            [sys.executable, arguments.generator, work / str(size), str(size)], check=True
        )

    folder = work / str(CASES)
    ours: dict[str, list[float]] = {}
    theirs: dict[str, list[float]] = {}
    for _ in range(arguments.rounds):
        for name, taken in round_of_tcdsl(folder, tcdsl).items():
            ours.setdefault(name, []).append(taken.seconds)
        for name, seconds in round_of_peers(folder, strictdoc, pandoc).items():
            theirs.setdefault(name, []).append(seconds)
    # These two are short, so that the machine's ups and downs need more runs to even out.
    pairs = [
        (run(folder, tcdsl, "check", "tcdsl"), run(folder, trlc, "trlc"))
        for _ in range(5 * arguments.rounds)
    ]
    ours["check"], theirs["check"] = (
        [taken.seconds for taken in side] for side in zip(*pairs, strict=True)
    )
    for name in ours:
        own, peer = median(ours[name]), median(theirs[name])
        print(f"{name:<11}{own:7.2f} s  peer {peer:6.2f} s  {own / peer:5.2f} x", flush=True)

    if arguments.large:
        for name, taken in round_of_tcdsl(work / str(LARGE), tcdsl).items():
            growth = taken.seconds / median(ours[name])
            print(
                f"{name:<11}{taken.seconds:7.1f} s at {LARGE}  {growth:4.1f} x  {taken.megabytes} MB",
                flush=True,
            )
        times = edit_times(tcdsl, work / str(LARGE) / "tcdsl")
        print(
            f"edit       median {median(times) * 1000:.0f} ms, slowest {max(times) * 1000:.0f} ms"
        )


if __name__ == "__main__":
    main()
