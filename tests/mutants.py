"""Puts small mistakes into the code that gives verdicts, and counts those that the tests notice.

    python tests/mutants.py [--workers N] [FILE_OR_FOLDER ...]

`[tool.mutmut]` in pyproject.toml names the code and the tests. Run it in the repository's root.
"""

import argparse
import json
import shutil
import subprocess
import sys
from pathlib import Path

WORK = Path("mutants")
REQUIRED_PERCENT = 95
# The exit statuses that mutmut takes for a failed test, and for a test that never ends.
FAILED = {1, 3}
ENDLESS = {-24, 24, 36, 152, 255}


def name_pattern(path):
    """mutmut names a mutant after its module: `tcdsl.bench.replay.x_replay__mutmut_3`."""
    return ".".join(path.with_suffix("").parts) + ".*"


def read_statuses(paths):
    """Returns the tests' exit status for each mutant, by source file, for the files under `paths`."""
    statuses = {}
    for stored in sorted(WORK.glob("tcdsl/**/*.py.meta")):
        source = stored.relative_to(WORK).with_suffix("")
        if source.exists() and any(source.is_relative_to(path) for path in paths):
            by_mutant = json.loads(stored.read_bytes())["exit_code_by_key"]
            if by_mutant:
                statuses[source] = by_mutant
    return statuses


def unnoticed(by_mutant):
    return [name for name, status in by_mutant.items() if status not in FAILED | ENDLESS]


def print_share(title, by_mutant):
    """Returns the share of the mutants that were noticed, in percent."""
    noticed = len(by_mutant) - len(unnoticed(by_mutant))
    percent = 100 * noticed / len(by_mutant)
    print(f"{title:<45}{noticed:>5} of {len(by_mutant):>5}{percent:>7.1f} %")
    return percent


def report(statuses):
    """Prints what went unnoticed and the share of each file and area. Returns the total share."""
    areas, total = {}, {}
    for source, by_mutant in statuses.items():
        areas.setdefault(source.parts[1], {}).update(by_mutant)
        total.update(by_mutant)
    for name in unnoticed(total):
        print(f"not noticed: {name}")
    print("\n`mutmut show NAME` shows a mistake.\n")
    for source, by_mutant in statuses.items():
        print_share(source.as_posix(), by_mutant)
    print()
    for area, by_mutant in areas.items():
        print_share(area, by_mutant)
    return print_share("total", total)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("paths", nargs="*", type=Path, help="only these files or folders")
    parser.add_argument("--workers", help="default: one for each core")
    arguments = parser.parse_args()
    for path in arguments.paths:
        if path.is_absolute() or not path.exists():
            parser.error(f"there is no `{path}` under this folder")
    if not arguments.paths:
        # mutmut keeps results and copies of deleted files; the whole figure must not rest on them.
        shutil.rmtree(WORK, ignore_errors=True)
    command = [sys.executable, "-m", "mutmut", "run", *map(name_pattern, arguments.paths)]
    if arguments.workers:
        command += ["--max-children", arguments.workers]
    if subprocess.run(command, check=False).returncode != 0:
        sys.exit("mutmut did not finish")
    if report(read_statuses(arguments.paths or [Path("tcdsl")])) < REQUIRED_PERCENT:
        sys.exit(f"the tests notice less than {REQUIRED_PERCENT} % of the mistakes")


if __name__ == "__main__":
    main()
