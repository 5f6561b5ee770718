"""Writes `docs/rules/` from the rules' docstrings and their examples in the tests."""

import shutil
import tomllib
from pathlib import Path

from tcdsl.checks.registry import CODES, Code

FOLDER = Path(__file__).parent / "docs" / "rules"
EXAMPLES = Path(__file__).parents[1] / "tests" / "checks" / "examples"
NOTICE = "<!-- Written by site/write_rules.py. -->\n"
INTRODUCTION = """# Rules

Set a rule's severity under `[severity]` in [`tcdsl.toml`](../settings.md), or silence a warning
for one line with `# tcdsl: allow CODE` above it. A fixed error cannot be lowered.

| Code | Severity | Finds |
|---|---|---|
"""


def severity(code: Code) -> str:
    return f"{code.severity}, fixed" if code.fixed else code.severity


def page(code: Code) -> str:
    text = f"{NOTICE}# {code.name}\n\nSeverity: {severity(code)}.\n\n{code.explanation}\n"
    if (path := EXAMPLES / f"{code.name}.toml").exists():
        example = tomllib.loads(path.read_text(encoding="utf-8"))
        headings = {"failing": f"Reported at `{example['reported']}`", "passing": "Mended"}
        for key, heading in headings.items():
            text += f"\n## {heading}\n"
            for name, content in example[key].items():
                text += f'\n```{"tc" if name.endswith(".tc") else "text"} title="{name}"\n{content}```\n'
    return text


def pages() -> dict[str, str]:
    codes = sorted(CODES.values(), key=lambda code: code.name)
    summaries = (" ".join(code.explanation.partition("\n\n")[0].split()) for code in codes)
    rows = (
        f"| [{c.name}]({c.name}.md) | {severity(c)} | {s} |\n"
        for c, s in zip(codes, summaries, strict=True)
    )
    return {"index.md": NOTICE + INTRODUCTION + "".join(rows)} | {
        f"{c.name}.md": page(c) for c in codes
    }


if __name__ == "__main__":
    shutil.rmtree(FOLDER, ignore_errors=True)
    FOLDER.mkdir()
    for name, text in pages().items():
        (FOLDER / name).write_text(text, encoding="utf-8", newline="\n")
