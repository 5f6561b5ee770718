"""Runs tcdsl and its peers in turn on one made-up catalogue, and prints tables of the medians.

    python benchmark/peers.py WORK [--quick] [--peers FOLDER]

It runs the tcdsl of this Python. Linux only: the memory is that of the largest process, as wait4
gives it.
"""

import argparse
import compileall
import os
import shutil
import subprocess
import sys
import time
from collections import defaultdict
from pathlib import Path
from statistics import median
from typing import NamedTuple

from editing import edit_times
from generate import write_catalogue

import tcdsl

TCDSL = (sys.executable, "-m", "tcdsl")
CASES = 100
ROUNDS, QUICK_ROUNDS = 5, 3
SHORT_RUNS = 5
"""Of a short command in each round, so that the machine's ups and downs even out."""
PANDOC_DOCUMENTS = 20

CHECK, DOCX, TABLES = "`check`", "`build --only docx`", "`build --only xlsx,trace`"
SITE, ALL, UNCHANGED = "`build --only site`", "`build`", "`build` with nothing changed"
PEER_OF = {
    CHECK: "TRLC",
    DOCX: "pandoc, once for each case",
    TABLES: "StrictDoc, Excel",
    SITE: "StrictDoc, HTML",
    ALL: "StrictDoc, HTML",
    UNCHANGED: "StrictDoc with nothing changed",
}
"""In the order of a round: UNCHANGED finds the outputs of ALL."""
QUICK_ROWS = [CHECK, DOCX, ALL, UNCHANGED]
_KINDS_OF = {DOCX: "docx", TABLES: "xlsx,trace", SITE: "site"}


class Peers(NamedTuple):
    trlc: Path
    strictdoc: Path
    pandoc: Path


class Taken(NamedTuple):
    seconds: float
    megabytes: int


def install_peers(work: Path) -> Peers:
    """Each gets an environment of its own."""
    for package in ("trlc", "strictdoc", "pypandoc_binary"):
        if not (work / package).exists():
            subprocess.run([sys.executable, "-m", "venv", work / package], check=True)
        subprocess.run([work / package / "bin/pip", "install", "-q", package], check=True)
    pandoc = next((work / "pypandoc_binary").rglob("files/pandoc"))
    return Peers(work / "trlc/bin/trlc", work / "strictdoc/bin/strictdoc", pandoc)


def find_peers(folder: Path) -> Peers:
    """Looks in the folder first, and then on the PATH."""
    programs = []
    for name in Peers._fields:
        found = shutil.which(name, path=folder) or shutil.which(name)
        if not found:
            sys.exit(f"{name} is neither in {folder} nor on the PATH")
        programs.append(Path(found).absolute())
    return Peers(*programs)


def compile_tcdsl() -> None:
    """pip compiled the peers when it installed them, but does not compile a checkout."""
    compileall.compile_dir(Path(tcdsl.__file__).parent, quiet=1)


def print_versions(peers: Peers) -> None:
    for program in (TCDSL, *((str(peer),) for peer in peers)):
        said = subprocess.run([*program, "--version"], capture_output=True, text=True, check=True)
        print(f"{Path(program[-1]).name}: {said.stdout.splitlines()[0]}", flush=True)


def run(folder: Path, *command: str | Path, fresh: str = "") -> Taken:
    """Removes the subfolder `fresh` beforehand. Ends the benchmark if the command fails."""
    if fresh:
        shutil.rmtree(folder / fresh, ignore_errors=True)
    log = folder / "last.log"
    with log.open("wb") as said:
        start = time.perf_counter()
        process = subprocess.Popen(command, cwd=folder, stdout=said, stderr=said)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
    if status:
        sys.exit(f"{' '.join(map(str, command))} failed: see {log}")
    return Taken(seconds, usage.ru_maxrss // 1024)


def run_tcdsl(folder: Path, row: str) -> Taken:
    build = ("build", "specs", "-o", "out")
    if row == CHECK:
        return run(folder, *TCDSL, "check", "specs")
    if row == UNCHANGED:
        return run(folder, *TCDSL, *build)
    only = ("--only", _KINDS_OF[row]) if row in _KINDS_OF else ()
    return run(folder, *TCDSL, *build, *only, fresh="out")


def run_peer(folder: Path, row: str, peers: Peers) -> float:
    """Returns the seconds that the row's peer takes for the whole catalogue."""
    export = (str(peers.strictdoc), "export", "sdoc", "--output-dir", "peer")
    if row == CHECK:
        return run(folder, peers.trlc, "trlc").seconds
    if row == DOCX:
        documents = sorted(folder.glob("markdown/*.md"))[:PANDOC_DOCUMENTS]
        times = [run(folder, peers.pandoc, path, "-o", "peer.docx").seconds for path in documents]
        return median(times) * CASES
    if row == TABLES:
        return run(folder, *export, "--formats", "excel", fresh="peer").seconds
    if row == UNCHANGED:
        return run(folder, *export).seconds
    return run(folder, *export, fresh="peer").seconds


def compare(folder: Path, peers: Peers, rows: list[str], rounds: int) -> dict[str, float]:
    """Prints the table against the peers. Returns tcdsl's median for each row."""
    write_catalogue(folder, CASES)
    ours: dict[str, list[float]] = defaultdict(list)
    theirs: dict[str, list[float]] = defaultdict(list)
    for _ in range(rounds):
        for row in rows:
            for _ in range(SHORT_RUNS if row in (CHECK, UNCHANGED) else 1):
                ours[row].append(run_tcdsl(folder, row).seconds)
                theirs[row].append(run_peer(folder, row, peers))
    print(f"\n| tcdsl, {CASES} cases | Takes | Peer | Takes | Ratio |\n|---|---|---|---|---|")
    for row in rows:
        own, other = median(ours[row]), median(theirs[row])
        print(f"| {row} | {own:.2f} s | {PEER_OF[row]} | {other:.2f} s | {own / other:.2f} |")
    return {row: median(times) for row, times in ours.items()}


def grow(folder: Path, medians: dict[str, float]) -> None:
    """Prints the same rows for ten times the cases, from a single run of each."""
    write_catalogue(folder, 10 * CASES)
    print(f"\n| tcdsl, {10 * CASES} cases | Takes | Times that of {CASES} | Largest process |")
    print("|---|---|---|---|", flush=True)
    for row, small in medians.items():
        seconds, megabytes = run_tcdsl(folder, row)
        print(f"| {row} | {seconds:.1f} s | {seconds / small:.1f} | {megabytes} MB |", flush=True)


def print_edit_times(folder: Path) -> None:
    times = [seconds * 1000 for seconds in edit_times(TCDSL, folder / "specs")]
    print(f"\nAn edit is answered in a median of {median(times):.0f} ms, at most {max(times):.0f}.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", type=Path, help="a folder for the catalogues and all outputs")
    parser.add_argument("--quick", action="store_true", help="only the main rows, in fewer rounds")
    parser.add_argument(
        "--peers",
        type=Path,
        metavar="FOLDER",
        help="install nothing: take trlc, strictdoc and pandoc from this folder or the PATH",
    )
    arguments = parser.parse_args()
    work = arguments.work.resolve()
    peers = find_peers(arguments.peers) if arguments.peers else install_peers(work)
    compile_tcdsl()
    print_versions(peers)
    if arguments.quick:
        medians = compare(work / "small", peers, QUICK_ROWS, QUICK_ROUNDS)
    else:
        medians = compare(work / "small", peers, list(PEER_OF), ROUNDS)
    grow(work / "large", medians)
    if not arguments.quick:
        print_edit_times(work / "large")


if __name__ == "__main__":
    main()
