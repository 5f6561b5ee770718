import itertools
import os
import shutil

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import tcdsl
from tcdsl.builder import build as builder
from tcdsl.builder import output_folder, workers
from tcdsl.builder.kinds import KINDS
from tcdsl.catalogue.location import locate
from tcdsl.commands.build import build
from tests.support.catalogues import write
from tests.support.documents import tree
from tests.support.filling import fill


def case(id, version="1", words="shows", above=""):
    return f"{above}testcase {id}\n  title: t\n  version: {version}\n  goal: g\n  figure: f.svg\nstep 1\n  - acts (DEMO.001.1)\n  check DMI\n    - {words}\n    use B\n"


def picture(width):
    return f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="9"><rect width="5" height="5"/></svg>'


FILES = {
    "tcdsl.toml": 'requirements = ["l.csv"]',
    "l.csv": "id,text\nDEMO.001.1,one\n",
    "d.tc": "block B\n  - shared\n",
    "f.svg": picture(20),
    "a.tc": case("A"),
    "b.tc": case("B"),
}
CHANGES = st.sampled_from(
    [
        ("write", "a.tc", case("A", words="glows")),
        ("write", "a.tc", case("A", version="2")),
        ("write", "a.tc", case("a")),
        ("write", "a.tc", case("A", above="# moved down\n")),
        ("write", "c.tc", case("C")),
        ("write", "d.tc", "block B\n  - other\n"),
        ("write", "d.tc", "block B\n  - shared\nparameter unused = 1\n"),
        ("write", "f.svg", picture(30)),
        ("write", "l.csv", "id,text\nDEMO.001.1,two\nDEMO.001.2,new\n"),
        (
            "write",
            "tcdsl.toml",
            'title = "T"\n[scenarios]\ntimeout = 3\n[style]\naccent = "#550000"',
        ),
        ("write", "templates/labels/en.toml", 'step = "Stage"'),
        ("write", "templates/site/case.html.j2", "<h1>{{ form.name }}</h1>"),
        ("write", "campaigns/c.toml", 'vehicle = "v"'),
        ("rename", "b.tc", "z.tc"),
        ("delete", "b.tc", ""),
        ("delete", "templates/labels/en.toml", ""),
        ("delete", "../out/docx/A_v1.docx", ""),
        ("write", "../out/trace/links.csv", "spoilt"),
    ]
)
_numbers = itertools.count()


@given(
    st.lists(
        st.tuples(CHANGES, st.sampled_from([None, "docx,json", "site"])), min_size=2, max_size=4
    )
)
@settings(max_examples=12, suppress_health_check=[HealthCheck.function_scoped_fixture])
def test_after_any_changes_an_incremental_build_equals_a_clean_one(tmp_path, changes):
    folder = tmp_path / str(next(_numbers))
    source = write(folder / "catalogue", FILES)
    tcdsl.build(source, folder / "out")
    for (verb, name, value), only in changes:
        if verb == "write":
            write(source, {name: value})
        elif verb == "delete":
            (source / name).unlink(missing_ok=True)
        elif (source / name).exists():
            (source / name).rename(source / value)
        tcdsl.build(source, folder / "out", only=only)
    assert tcdsl.build(source, folder / "out") == tcdsl.build(source, folder / "clean")
    assert tree(folder / "out") == tree(folder / "clean")
    shutil.rmtree(folder)


def test_another_spelling_of_a_level_reaches_the_wording_that_forms_carry(tmp_path):
    source = write(tmp_path / "catalogue", FILES | {"d.tc": "block B\n  level: Level 2\n"})
    tcdsl.build(source, tmp_path / "out", only="html")
    write(source, {"d.tc": "block B\n  level: 2\n"})
    for folder in ("out", "clean"):
        tcdsl.build(source, tmp_path / folder, only="html")
    assert tree(tmp_path / "out") == tree(tmp_path / "clean")


@pytest.fixture
def rebuild(tmp_path):
    source, out = write(tmp_path / "catalogue", FILES), tmp_path / "out"

    def run(kinds=KINDS, **files):
        write(source, {f"{name}.tc": text for name, text in files.items()})
        made = []
        built = build(locate([source]), out, kinds, progress=lambda *at: made.append(at))
        return (
            sorted(p.relative_to(out).as_posix() for p in built.written),
            [d.code for d in built.diagnostics],
            len(made),
        )

    return run


def test_an_edit_writes_only_its_case_and_what_spans_all(rebuild, tmp_path):
    rebuild()
    assert rebuild() == ([], [], 0)
    before = os.stat(tmp_path / "catalogue/a.tc")
    write(tmp_path / "catalogue", {"a.tc": case("A", words="glows")})
    os.utime(tmp_path / "catalogue/a.tc", ns=(before.st_atime_ns, before.st_mtime_ns))
    written, _, jobs = rebuild()
    assert ("pdf/A_v1.pdf" in written, [p for p in written if "B" in p], jobs) == (True, [], 11)


def test_with_nothing_changed_the_warnings_are_still_told(rebuild):
    first = rebuild(("json",), a=case("A", words="so so"))
    assert (first[1], rebuild(("json",))) == (["doubled-word"], ([], ["doubled-word"], 0))


def date_last_build(out, seconds):
    """Moves the date of the last build, as if it had ended so much later."""
    record = out / ".tcdsl/last-build.json"
    later = record.stat().st_mtime + seconds
    os.utime(record, (later, later))


def spoil(file):
    """Keeps the file's size."""
    file.write_bytes(file.read_bytes().replace(b"shows", b"glows"))


def test_with_nothing_changed_no_output_is_read(rebuild, tmp_path, monkeypatch):
    rebuild(("json", "html"))
    date_last_build(tmp_path / "out", 5)
    read = []
    monkeypatch.setattr(output_folder, "sha256_of", read.append)
    assert (rebuild(("json", "html")), read) == (([], [], 0), [])


def test_an_output_that_is_changed_to_the_same_size_comes_back(rebuild, tmp_path):
    rebuild(("json",))
    spoil(tmp_path / "out/catalogue.json")
    assert rebuild(("json",))[0] == ["catalogue.json"]


@pytest.mark.skipif(os.name == "nt", reason="Windows keeps no date of the last change to a file")
def test_an_output_that_is_replaced_under_an_old_date_comes_back(rebuild, tmp_path):
    rebuild(("json",))
    spoil(tmp_path / "out/catalogue.json")
    os.utime(tmp_path / "out/catalogue.json", (1e9, 1e9))
    assert rebuild(("json",))[0] == ["catalogue.json"]


@pytest.mark.parametrize("change", [os.unlink, lambda file: file.write_text("shorter")])
def test_an_output_that_is_gone_or_has_another_size_comes_back_whatever_its_date(
    change, rebuild, tmp_path
):
    rebuild(("json",))
    change(tmp_path / "out/catalogue.json")
    date_last_build(tmp_path / "out", 60)
    assert rebuild(("json",))[0] == ["catalogue.json"]


def test_a_form_that_is_changed_during_a_build_is_noticed_by_the_next(
    rebuild, tmp_path, monkeypatch
):
    rebuild(("html",))
    form = tmp_path / "out/html/B_v1.html"

    def run_jobs(*arguments):
        spoil(form)
        os.utime(form, (form.stat().st_atime, form.stat().st_mtime + 5))
        return workers.run_jobs(*arguments)

    with monkeypatch.context() as patch:
        patch.setattr(builder, "run_jobs", run_jobs)
        assert rebuild(("html",), a=case("A", words="hums"))[0] == ["html/A_v1.html"]
    date_last_build(tmp_path / "out", 60)
    assert rebuild(("html",))[1] == ["filled-form"]


def test_a_changed_form_is_kept_even_if_size_and_date_do_not_tell(rebuild, tmp_path):
    rebuild(("html",))
    form = tmp_path / "out/html/A_v1.html"
    spoil(form)
    changed = form.read_bytes()
    date_last_build(tmp_path / "out", 60)
    assert rebuild(("html",)) == ([], [], 0)
    for edit in (case("A", words="hums"), case("A", version="2")):
        assert (rebuild(("html",), a=edit)[1], form.read_bytes()) == (["filled-form"], changed)


def test_an_update_of_tcdsl_makes_all_anew(rebuild, monkeypatch):
    jobs = rebuild(("docx",))[2]
    for module in ("last_build", "build"):
        monkeypatch.setattr(f"tcdsl.builder.{module}.tool_digest", lambda: "other")
    assert rebuild(("docx",))[2] == jobs == 2


@pytest.mark.parametrize(
    "name", ["docx/A_v1.docx", "xlsx/A_v1.xlsx", "pdf-form/A_v1.pdf", "html/A_v1.html"]
)
def test_a_filled_form_and_a_foreign_file_are_never_lost(name, rebuild, tmp_path):
    kinds, form = (name.partition("/")[0],), tmp_path / "out" / name
    rebuild(kinds)
    write(form.parent, {"mine.docx": "mine"})
    filled = fill(form, tmp_path / form.name, {"s1": "ok"}).replace(form).read_bytes()
    for edit in (case("A"), case("A", words="glows"), case("A", version="2")):
        assert rebuild(kinds, a=edit)[1] == ["filled-form"]
        assert (form.read_bytes(), (form.parent / "mine.docx").read_text()) == (filled, "mine")


def test_a_file_that_word_holds_open_gets_a_clear_message(rebuild, tmp_path, monkeypatch, cli):
    rebuild(("docx",))
    replace = os.replace

    def as_on_windows(source, target):
        if str(target).endswith("A_v1.docx"):
            raise PermissionError(13, "Access is denied")
        replace(source, target)

    write(tmp_path / "catalogue", {"d.tc": "block B\n  - other\n"})
    with monkeypatch.context() as patch:
        patch.setattr(os, "replace", as_on_windows)
        status, _, err = cli("build", "catalogue", "-o", "out", "--only", "docx")
    assert (status, "`A_v1.docx` cannot be written" in err, "open in Word" in err) == (
        1,
        True,
        True,
    )
    assert rebuild(("docx",))[:2] == (["docx/A_v1.docx"], [])


def test_spawned_workers_write_the_same_bytes(tmp_path, monkeypatch):
    source = write(tmp_path / "catalogue", FILES)
    monkeypatch.setattr(workers, "start_method", lambda: "spawn")
    tcdsl.build(source, tmp_path / "one")
    tcdsl.build(source, tmp_path / "two", jobs=2)
    assert tree(tmp_path / "one") == tree(tmp_path / "two")


def test_a_build_says_whose_forms_it_replaces(cli, tmp_path):
    vehicle = 'vehicle = "v"'
    write(tmp_path, FILES | {"campaigns/c.toml": vehicle, "campaigns/BR 1.toml": vehicle})

    def said(*options, only="html"):
        status, _, err = cli("build", "--only", only, "--jobs", "1", *options)
        assert status == 0
        return err.splitlines()[:-1]

    assert said() == said("--campaign", "c") == []
    write(tmp_path, {"a.tc": case("A", version="2")})
    assert said("--campaign", "c") == said(only="json") == []
    assert said("--campaign", "BR 1") == [
        "build held forms of the campaign `c`, and now holds forms of `BR 1`;"
        " to get them back, build with --campaign c"
    ]
    assert said() == [
        "build held forms of the campaign `BR 1`, and now holds forms of no campaign;"
        ' to get them back, build with --campaign "BR 1"'
    ]
    assert said() == []
