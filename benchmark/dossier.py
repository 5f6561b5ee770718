"""Time and memory of `tcdsl report` at 40 and at 400 made-up runs.

    python benchmark/dossier.py WORK

It runs the tcdsl of this Python, and needs openpyxl. Linux only: the figures are those of wait4.
"""

import argparse
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import openpyxl

STEPS = 9
RUNS_OF_A_CASE = 4
TCDSL = (sys.executable, "-m", "tcdsl")


def case_text(number: int) -> str:
    lines = [f"testcase T{number:03}", f"  title: Made-up journey {number}", "  version: 1.0"]
    lines.append("  goal: The train passes each marker and reports its position.")
    for step in range(1, STEPS + 1):
        lines += [f"step {step}", f"  - passes marker {step} (REQ.{number:03}.{step})"]
        for interface in ("DMI", "RBC"):
            lines.append(f"  check {interface}")
            for item in range(1, 5):
                lines.append(f"    - Indication {item} for marker {step} appears in good time")
    return "\n".join(lines) + "\n"


def write_campaign(folder: Path, runs: int) -> None:
    """Each case is run four times. Its first run fails."""
    shutil.rmtree(folder, ignore_errors=True)
    (folder / "campaigns").mkdir(parents=True)
    cases = range(runs // RUNS_OF_A_CASE)
    rows = [f"REQ.{n:03}.{s},Made-up requirement\n" for n in cases for s in range(1, STEPS + 1)]
    files = {f"t{number}.tc": case_text(number) for number in cases}
    files["tcdsl.toml"] = 'language = "en"\nrequirements = ["list.csv"]\n'
    files["list.csv"] = "id,text\n" + "".join(rows)
    files["campaigns/c.toml"] = (
        'sample = true\nvehicle = "Made-up vehicle"\nconfiguration = "SW 1"\n'
    )
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")
    measure(folder, "build", "--only", "xlsx", "--campaign", "c")
    returned = []
    for blank in sorted(folder.glob("build/**/T[0-9]*.xlsx")):
        workbook = openpyxl.load_workbook(blank)
        for day in range(1, RUNS_OF_A_CASE + 1):
            verdict = "nok" if day == 1 else "ok"
            answers = {f"s{step}": "ok" for step in range(1, STEPS)}
            answers |= {f"s{STEPS}": verdict, "result": verdict, "p_date": f"2026-03-0{day}"}
            answers |= {"p_tester": "Made-up team", "p_remarks": "A made-up remark. " * 5}
            for row in workbook.worksheets[0]:
                if row[3].value in answers:
                    row[5].value = answers[str(row[3].value)]
            returned.append(f"{blank.stem}-{day}.xlsx")
            workbook.save(folder / returned[-1])
    if len(returned) != runs:
        sys.exit(f"{len(returned)} forms were filled in, not {runs}")
    measure(folder, "collect", *returned)


def measure(folder: Path, *arguments: str) -> tuple[float, float, float]:
    """Seconds on the clock, seconds of CPU, and MB of the largest process."""
    start, log = time.perf_counter(), folder / f"{arguments[0]}.log"
    with log.open("wb") as said:
        process = subprocess.Popen([*TCDSL, *arguments], cwd=folder, stdout=said, stderr=said)
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"tcdsl {arguments[0]} failed: see {log}")
    return time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", type=Path)
    parser.add_argument("--runs", type=int, nargs="+", default=[40, 400])
    arguments = parser.parse_args()
    print("| Runs | Clock | CPU | Largest process |\n|---|---|---|---|")
    for runs in arguments.runs:
        folder = arguments.work / f"runs-{runs}"
        write_campaign(folder, runs)
        clock, cpu, memory = measure(folder, "report", "--campaign", "c")
        print(f"| {runs} | {clock:.0f} s | {cpu:.0f} s | {memory:.0f} MB |", flush=True)


if __name__ == "__main__":
    main()
