"""The four real cases, in every format."""

import re

import pytest

from tcdsl.catalogue.files import Folder
from tcdsl.catalogue.loader import load
from tcdsl.model.content import State, texts_of
from tcdsl.model.walk import loose_texts, walk_case
from tests.support.documents import convert, pdf_pages, pdf_words, squeeze, text_of

FORMATS = {"docx": "docx", "pdf": "pdf", "pdf-form": "pdf", "xlsx": "xlsx"}
ROWS = (
    "Testfall-ID|Testfalltitel|Version|Verfasser|Testziel(e)|Abbildung|Anwendungsbereich|"
    "Hinweise für die Testdurchführung|Versionsspiegel|Stand|Startbedingungen|Level|Betriebsart|"
    "Zuggeschwindigkeit (km/h)|Weitere Vorbedingungen|Testablauf|Schritt|Beschreibung|Prüfpunkte|"
    "Zustand Testende|Testergebnis gesamt|okmB (ok mit Bemerkungen)|System-Konfiguration|"
    "ETCS-Zentrale|Tfz-Nummer|Zug-Nummer|ETCS-Strecke|Betriebsstelle(n)|Signal|Gleis|Testbeginn|"
    "Tester|Weitere Personen|JRU/TRU-Dateiname|ERTMS-CamCorder-Dateiname|Bemerkungen (Funk, MA …)|"
    "Ergebnis streckenseitiger|Unterschriften|Referenzen je Schritt"
)


@pytest.mark.parametrize("kind", FORMATS)
def test_every_sentence_and_every_row_is_there(kind, corpus, built_corpus):
    cases = load(Folder(corpus)).cases()
    assert (len(cases), sum(len(case.steps) for case in cases)) == (4, 36)
    assert len(list((built_corpus / kind).glob("*.*"))) == 4
    for case in cases:
        printed = squeeze(text_of(built_corpus / kind / f"{case.name}.{FORMATS[kind]}"))
        elements = [
            e for e, _ in walk_case(case) if not isinstance(e, State) or e.aspect == "speed"
        ]
        texts = [t.value for t in (*loose_texts(case), *(t for e in elements for t in texts_of(e)))]
        # Straight from the file too, so that a line which the resolver loses is missed.
        source = (corpus / case.span.file).read_text(encoding="utf-8")
        texts += re.findall(r"(?m)^ +- ([^{\n]+)", source)
        texts = [text for text in texts if text not in case.values("document-id")]
        assert [text for text in (*texts, *ROWS.split("|")) if squeeze(text) not in printed] == []


PAGES_IN_RELEASE_1 = {
    "ESC-DE-01-B2-L2_07_DgF_Durchfahrt_v1.1": 5,
    "ESC-DE-02-B3-L2_02_Levelwechsel_L2_LNTC_auto_v1.1": 8,
    "L2_Levelwechsel_L2_LSTM_auto_v1.0": 7,
    "L2_SoM_Level2_3_v1.1": 6,
}
"""The same in PDF and in Word."""


def test_pages_of_pdf_and_word(built_corpus, tmp_path):
    from_word = convert(sorted(built_corpus.glob("docx/*.docx")), "pdf", tmp_path)
    for path in [*built_corpus.glob("pdf/*.pdf"), *from_word]:
        pages = pdf_pages(path)
        assert len(pages) <= PAGES_IN_RELEASE_1[path.stem] + 1
        for number, (text, words) in enumerate(zip(pages, pdf_words(path), strict=True), 1):
            assert path.stem in squeeze(text)
            assert f"Seite{number}von{len(pages)}" in squeeze(text)
            body = [word for word in words if 50 < word["top"] < 548]
            assert max(word["bottom"] for word in body) > 190, f"page {number} is near empty"
            last = " ".join(
                w["text"] for w in body if w["bottom"] > max(x["bottom"] for x in body) - 3
            )
            assert not re.match(
                "Testablauf|Schritt Besch|Startbed|Zustand Test|Weitere Ang|Versionssp", last
            )
            if "nicht durchgeführt" in " ".join(text.split()):
                assert "SchrittBeschreibungSchnittstellePrüfpunkteOK?" in squeeze(text)
