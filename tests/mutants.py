"""Puts small mistakes into the code that gives verdicts, and counts those that the tests notice.

    python tests/mutants.py [--sample N [--seed S]] [--workers N] [FILE_OR_FOLDER ...]

`[tool.mutmut]` in pyproject.toml names the code and the tests. Run it in the repository's root.
"""

import argparse
import json
import math
import os
import random
import shutil
import subprocess
import sys
from pathlib import Path

WORK = Path("mutants")
REQUIRED_PERCENT = 95
# The exit statuses that mutmut takes for a failed test, and for one that ran out of time.
FAILED = {1, 3}
TIMED_OUT = {-24, 24, 36, 152, 255}
Z_95 = 1.96


def generate(workers):
    """Writes the mutants without testing them, for which mutmut has no command."""
    from mutmut.__main__ import create_mutants
    from mutmut.utils.file_utils import copy_src_dir

    WORK.mkdir(exist_ok=True)
    copy_src_dir()
    create_mutants(workers)


def name_pattern(path):
    """mutmut names a mutant after its module: `tcdsl.bench.replay.x_replay__mutmut_3`."""
    return ".".join(path.with_suffix("").parts) + ".*"


def read_statuses(paths):
    """Returns the tests' exit status by source file and mutant, for the files under `paths`."""
    statuses = {}
    for stored in sorted(WORK.glob("tcdsl/**/*.py.meta")):
        source = stored.relative_to(WORK).with_suffix("")
        if source.exists() and any(source.is_relative_to(path) for path in paths):
            for name, status in json.loads(stored.read_bytes())["exit_code_by_key"].items():
                statuses[source, name] = status
    return statuses


def interval(noticed, count):
    """Wilson's 95 % interval of a sample's share, in percent."""
    centre = noticed + Z_95**2 / 2
    spread = Z_95 * math.sqrt(noticed * (count - noticed) / count + Z_95**2 / 4)
    return [100 * (centre + sign * spread) / (count + Z_95**2) for sign in (-1, 1)]


def print_share(title, statuses, is_sample):
    """Returns the share that made a test fail, in percent. A busy machine can cause a time-out."""
    noticed = sum(status in FAILED for status in statuses)
    timed_out = sum(status in TIMED_OUT for status in statuses)
    percent = 100 * noticed / len(statuses)
    line = f"{title:<50}{noticed:>6} of {len(statuses):>5}{percent:>7.1f} %"
    if is_sample:
        low, high = interval(noticed, len(statuses))
        line += f"  ({low:.1f} to {high:.1f})"
    print(f"{line}  and {timed_out} timed out" if timed_out else line)
    return percent


def report(statuses, is_sample):
    """Prints what went unnoticed and the share of each file and folder. Returns the total share."""
    files, folders = {}, {}
    for (source, name), status in sorted(statuses.items()):
        files.setdefault(source, []).append(status)
        folders.setdefault(source.parent, []).append(status)
        if status not in FAILED:
            print(f"{'timed out' if status in TIMED_OUT else 'not noticed'}: {name}")
    print("\n`mutmut show NAME` shows a mistake.\n")
    for path, own in (folders if is_sample else files | folders).items():
        print_share(path.as_posix(), own, is_sample)
    return print_share("total", list(statuses.values()), is_sample)


def parse_arguments():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("paths", nargs="*", type=Path, help="only these files or folders")
    parser.add_argument("--sample", type=int, help="test only so many mutants, drawn at random")
    parser.add_argument("--seed", type=int, default=random.randrange(10_000), help="of the draw")
    parser.add_argument("--workers", type=int, default=os.cpu_count(), help="default: all cores")
    arguments = parser.parse_args()
    for path in arguments.paths:
        if path.is_absolute() or not path.exists():
            parser.error(f"there is no `{path}` under this folder")
    if arguments.sample is not None and arguments.sample < 1:
        parser.error("--sample must be at least 1")
    return arguments


def main():
    arguments = parse_arguments()
    paths = arguments.paths or [Path("tcdsl")]
    if not arguments.paths:
        # mutmut keeps results and copies of deleted files; the whole figure must not rest on them.
        shutil.rmtree(WORK, ignore_errors=True)
        os.environ["TCDSL_FRESH_MUTANTS"] = "1"
    generate(arguments.workers)
    chosen = population = sorted(read_statuses(paths))
    if not population:
        sys.exit("`only_mutate` in pyproject.toml names nothing there")
    names = [name_pattern(path) for path in arguments.paths]
    if arguments.sample:
        size = min(arguments.sample, len(population))
        chosen = random.Random(arguments.seed).sample(population, size)
        names = [name for _, name in chosen]
    command = [sys.executable, "-m", "mutmut", "run", "--max-children", str(arguments.workers)]
    if subprocess.run([*command, *names], check=False).returncode != 0:
        sys.exit("mutmut did not finish")
    statuses = read_statuses(paths)
    percent = report({key: statuses[key] for key in chosen}, bool(arguments.sample))
    if arguments.sample:
        print(
            f"\nDrawn from {len(population)} with seed {arguments.seed}. In brackets: the 95 % interval."
        )
    if percent < REQUIRED_PERCENT:
        sys.exit(f"the tests notice less than {REQUIRED_PERCENT} % of the mistakes")


if __name__ == "__main__":
    main()
