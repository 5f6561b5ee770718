"""Writes `tc.tmLanguage.json` from the keyword table."""

import json
from pathlib import Path

from tcdsl.language.highlighting import textmate_grammar

if __name__ == "__main__":
    text = json.dumps(textmate_grammar(), indent=2, ensure_ascii=False) + "\n"
    Path(__file__).with_name("tc.tmLanguage.json").write_text(text, encoding="utf-8", newline="\n")
