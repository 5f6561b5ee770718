"""The commands and their options. argparse, because it adds next to nothing to the start."""

from argparse import SUPPRESS, ArgumentParser, ArgumentTypeError
from collections.abc import Callable
from pathlib import Path

from tcdsl.builder.kinds import KINDS
from tcdsl.cli import commands, result_commands, setup_commands
from tcdsl.cli.paths import typed_path
from tcdsl.model.limits import COPIED_EVIDENCE_BYTES, MB
from tcdsl.model.verdicts import DecisionKind
from tcdsl.version import __version__

_PATH = "a catalogue folder or .tc files (default: the catalogue around this folder, else specs/)"


def make_parser() -> ArgumentParser:
    # No abbreviations: a script that used one would break when a new option starts alike.
    parser = ArgumentParser(
        prog="tcdsl",
        description="Checks ETCS System Compatibility test cases and turns them into forms.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"tcdsl {__version__}")
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)

    def command(name: str, run: Callable[..., int], *, paths: bool = False) -> ArgumentParser:
        sub = subparsers.add_parser(
            name, help=run.__doc__, description=run.__doc__, allow_abbrev=False
        )
        sub.set_defaults(run=run, parser=parser)
        if paths:
            sub.add_argument("paths", metavar="PATH", type=typed_path, nargs="*", help=_PATH)
        return sub

    add = command("check", commands.check, paths=True).add_argument
    add("--strict", action="store_true", help="fail on warnings too")
    add("--since", metavar="REV", help="also fail on cases changed since REV with no new version")
    add(
        "--format",
        choices=("text", "json", "sarif", "github"),
        default="text",
        help="default: text",
    )
    add(
        "-o", "--output", metavar="FILE", type=typed_path, help="write the problems there, as UTF-8"
    )

    add = command("build", commands.build, paths=True).add_argument
    add(
        "-o",
        "--output",
        metavar="DIR",
        type=typed_path,
        default=Path("build"),
        help="default: build",
    )
    add("--only", metavar="KIND,…", action="append", help=", ".join(KINDS))
    add("--campaign", metavar="NAME", help="write the pack of campaigns/NAME.toml")
    add("--jobs", metavar="N", type=_positive, help="worker processes (default: one a core)")

    add = command("fmt", commands.fmt, paths=True).add_argument
    add("--check", action="store_true", help="change nothing; fail if a file would change")
    add(
        "--renumber", action="store_true", help="number the steps 1, 2, 3 and update their mentions"
    )
    add("--keywords", choices=("de", "en"), help="spell all keywords in this language")

    add = command("diff", commands.diff).add_argument
    add("old", metavar="REV", help="a commit, tag or branch")
    add("new", metavar="REV", nargs="?", help="default: the files as they are now")
    add("--catalogue", metavar="PATH", type=typed_path, help=_PATH)
    add("-o", "--output", metavar="FILE", type=typed_path, help="write a red-line .pdf or .html")

    add = command("collect", result_commands.collect).add_argument
    add(
        "files",
        metavar="FILE",
        type=typed_path,
        nargs="+",
        help=".docx, .xlsx, .pdf, a saved cab form (.html) or JUnit .xml",
    )
    add("--catalogue", metavar="PATH", type=typed_path, help=_PATH)
    add("--campaign", metavar="NAME", help="default: the one that the form was built for")
    add(
        "--evidence",
        metavar="FILE",
        type=typed_path,
        action="append",
        default=[],
        help="a scan or log to keep with the runs that this call adds",
    )
    add("--recording", metavar="FILE", type=typed_path, help="the day's recording, to compare with")
    add(
        "--clock-offset",
        metavar="SECONDS",
        type=int,
        help="how far the recorder's clock is ahead of the testers'",
    )

    add = command("decide", result_commands.decide).add_argument
    add("kind", metavar="KIND", choices=list(map(str, DecisionKind)), help=", ".join(DecisionKind))
    add(
        "runs",
        metavar="RUN",
        type=typed_path,
        nargs="+",
        help="a record's file, the ID of a run, or the number of a deviation",
    )
    add("--by", metavar="NAME", required=True, help="who decides")
    add("--reason", metavar="TEXT", required=True, help="why; the dossier prints it")
    add("--cause", metavar="TEXT", default="", help="close: what caused the deviation")
    add(
        "--analysis", metavar="TEXT", default="", help="close: the reference of the impact analysis"
    )
    add("--condition", metavar="TEXT", default="", help="close: a condition of use")
    add("--responsible", metavar="NAME", default="", help="close: who answers for that condition")
    add(
        "--as-specified",
        choices=("yes", "no"),
        help="close, for an okmB: did the check pass as specified?",
    )
    add("--dry-run", action="store_true", help="show what it would cover, and write nothing")
    add("--catalogue", metavar="PATH", type=typed_path, help=_PATH)
    add("--campaign", metavar="NAME", help="default: the one that has the run")

    add = command("report", result_commands.report, paths=True).add_argument
    add("--campaign", metavar="NAME", help="default: every case, and no vehicle")
    add(
        "-o",
        "--output",
        metavar="DIR",
        type=typed_path,
        default=Path("build"),
        help="default: build",
    )
    add("--format", choices=("text", "json"), default="text", help="how to print the statuses")
    add(
        "--copy-up-to",
        metavar="MB",
        type=_positive,
        default=COPIED_EVIDENCE_BYTES // MB,
        help="a larger log or video is only referenced (default: %(default)s)",
    )

    add = command("verify", result_commands.verify).add_argument
    add(
        "folder",
        metavar="DIR",
        type=typed_path,
        help="the folder that `report` wrote, or a copy of it",
    )

    add = command("import", commands.import_).add_argument
    add(
        "files", metavar="FILE", type=typed_path, nargs="+", help=".docx, .pdf, .xlsx, .csv or text"
    )
    add(
        "--map", metavar="FILE", type=typed_path, help="a TOML file that says what the columns mean"
    )
    add(
        "-o",
        "--output",
        metavar="DIR",
        type=typed_path,
        default=Path(),
        help="default: this folder",
    )

    add = command("init", setup_commands.init).add_argument
    add(
        "folder",
        metavar="DIR",
        type=typed_path,
        nargs="?",
        default=Path(),
        help="default: this folder",
    )
    add("--language", choices=("de", "en"), default="de", help="default: de")

    add = command("serve", setup_commands.serve, paths=True).add_argument
    add("--port", metavar="N", type=_port, help="default: 8000, or a free one")
    add("--open", action="store_true", help="open the preview in the browser")

    # Editors' language clients add this option by themselves.
    command("lsp", setup_commands.lsp).add_argument("--stdio", action="store_true", help=SUPPRESS)

    add = command("completion", setup_commands.completion).add_argument
    add("shell", choices=("bash", "zsh", "fish", "powershell"))
    return parser


def _port(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise ArgumentTypeError(f"`{text}` is not a port")
    return int(text)


def _positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise ArgumentTypeError(f"`{text}` is not a whole number above 0")
    return int(text)
