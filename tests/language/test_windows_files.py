import os
import re
import subprocess
import sys
import unicodedata

import pytest

from tests.support.catalogues import case_of, problems, write

TEXT = """Testfall Prüfung
  Titel: Größe „außen“ – 5 €
  Version: 1.0
  Testziel: Ein Satz
    über Zeilen

    und Absätze
Schritt 1
  Tf:
    - fährt mit 40 km/h
      - weiter
  Prüfpunkte DMI
    Betriebsart: FS
"""
VARIANTS = {
    "bom": TEXT.encode("utf-8-sig"),
    "utf-16": TEXT.encode("utf-16"),
    "utf-16 without a mark": TEXT.encode("utf-16-be"),
    "windows-1252": TEXT.encode("cp1252"),
    "crlf": TEXT.replace("\n", "\r\n"),
    "cr": TEXT.replace("\n", "\r"),
    "no final newline": TEXT.rstrip(),
    "tabs": TEXT.replace("  ", "\t"),
    "tabs for four spaces": TEXT.replace("    ", "\t"),
    "no-break spaces": TEXT.replace(" ", "\u00a0"),
    "zero-width spaces": TEXT.replace("Sch", "\u200bS\u00adch"),
    "decomposed": unicodedata.normalize("NFD", TEXT),
    "bullets": TEXT.replace("- f", "\uf0b7\tf").replace("- w", "o\tw"),
    "upper case": re.sub("Testfall|Schritt|Prüfpunkte|Titel", lambda m: m[0].upper(), TEXT),
    "ragged": TEXT.replace("    über", "         über").replace("    und", "   und"),
    "trailing spaces": TEXT.replace("\n", " \t\n"),
}


@pytest.mark.parametrize("name", VARIANTS)
def test_the_same_model(name):
    assert case_of(VARIANTS[name]) == case_of(TEXT)
    assert problems(VARIANTS[name]) == []


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (TEXT.encode() + "    - grün\n".encode("cp1252"), "mixes UTF-8"),
        (TEXT.encode("cp850", "replace"), "neither UTF-8"),
        (TEXT.encode("utf-16")[:-1], "not valid UTF-16"),
        (b"PK\x03\x04word", "office document"),
        (TEXT.replace("      - weiter", "\t- weiter"), "tabs and spaces"),
        (TEXT.encode().decode("cp1252", "ignore"), "read in the wrong encoding"),
    ],
)
def test_what_is_ambiguous_is_named(content, cause):
    assert any(cause in d.message for d in problems(content) if d.severity == "error")


def test_paths_and_a_c_locale(tmp_path):
    write(tmp_path, {"Meine Fälle/Größe 1.TC": TEXT + "    - so so\n"})
    environment = os.environ | {"LC_ALL": "C"}
    command = [sys.executable, "-m", "tcdsl", "build", "Meine Fälle", "--only", "docx,pdf"]
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True)
    assert done.returncode == 0
    assert "Meine Fälle/Größe 1.TC:14:7" in done.stderr.decode()
    assert (tmp_path / "build/pdf/Prüfung_v1.0.pdf").exists()
