"""What helps to write a mapping: the advice and the warnings. All samples are made up."""

import pytest

from tcdsl.commands.import_ import import_file
from tcdsl.importer.conversion import read_document
from tcdsl.importer.recognition.tables.mapping import read_mapping
from tcdsl.importer.recognition.tables.mapping_use import MappingUse
from tcdsl.model.diagnostic import InputError
from tests.importer.specifications import BRAKE, TABLE, found, imported, word
from tests.support.catalogues import write

SOURCE = word("# Essai B-1: Stop", "But: Stop in time", "Geste|Effet\nBrake|It stops", "Bilan")


def warnings(mapping, *sources):
    use = MappingUse(read_mapping(mapping.encode(), "map.toml"))
    for source in sources:
        use.see(read_document(*source).rows)
    return [(own.line, own.message.split("`")[1], own.hint) for own in use.warnings()]


@pytest.mark.parametrize(
    ("right", "wrong", "line", "nearest"),
    [
        ("Bilan", "Bialn", 'skip = ["@"]', "Bilan"),
        ("Bilan", "Bialn", 'end = "@"', "Bilan"),
        ("Geste", "Gestte", 'columns."@" = "action"', "Geste"),
        ("But", "Butt", 'labels."@" = "goal"', "But"),
        ("Essai {id}: {title}", "Esai {id}: {title}", 'headings = "@"', "{id}"),
        ("1", "2", "headings = @", None),
        ("1", "2", "skip = [@]", None),
        ("2", "3", 'columns.@ = "action"', None),
    ],
)
def test_a_line_that_matches_nothing_is_named(right, wrong, line, nearest):
    assert warnings(line.replace("@", right), SOURCE) == []
    ((_, named, hint),) = warnings(line.replace("@", wrong), SOURCE)
    assert named == wrong
    assert nearest in hint if nearest else hint is None


def test_a_line_may_match_in_only_one_of_the_documents():
    assert warnings('skip = ["Bilan"]', word(TABLE), SOURCE, word(TABLE)) == []


def test_a_document_that_is_refused_counts_too(tmp_path):
    mapping = read_mapping(b'[columns]\nGestte = "action"', "map.toml")
    use = MappingUse(mapping)
    (tmp_path / "spec.docx").write_bytes(SOURCE[0])
    with pytest.raises(InputError, match="no test steps"):
        import_file(tmp_path / "spec.docx", tmp_path, mapping, use)
    assert [(own.line, own.hint) for own in use.warnings()] == [(2, "did you mean `Geste`?")]


def advice_for(source):
    with pytest.raises(InputError) as refusal:
        imported(source)
    return refusal.value.diagnostics[0].hint.split("\n", 1)[1]


def test_the_advice_for_cards_lists_their_labels_and_no_columns():
    source = word(*(f"Champ|Valeur\nNom|B-{n}\nGeste|{BRAKE[0]}\nEffet|{BRAKE[1]}" for n in "12"))
    advice = advice_for(source)
    assert "[columns]\n[labels]\n" in advice
    for label, role in (("Nom", "id"), ("Geste", "action"), ("Effet", "expected")):
        advice = advice.replace(f'"{label}" = "todo"', f'"{label}" = "{role}"')
    assert found(source, advice) == {"B-1": [BRAKE], "B-2": [BRAKE]}


def test_the_advice_shows_lines_that_may_be_headings():
    source = word("Essai 7 Stop", "Geste|Effet\nBrake|It stops")
    assert "# A line that may begin a case: Essai 7 Stop" in advice_for(source)


def test_the_command_warns_of_a_line_that_matches_nothing(tmp_path, cli):
    write(tmp_path, {"spec.docx": word(TABLE, "Bilan")[0], "map.toml": 'skip = ["Bialn"]'})
    status, _, err = cli("import", "spec.docx", "--map", "map.toml")
    assert status == 0
    assert "`Bialn` of `skip` matches nothing" in err
    assert "did you mean `Bilan`?" in err
