"""Lifts lists that repeat from step to step into blocks."""

from collections.abc import Iterator

from tcdsl.importer.recognition.draft import TODO, Draft, Entry, descend
from tcdsl.importer.recognition.phrases import fresh_name

_LONGEST = 24
_MOST_BLOCKS = 30
_HOLDERS = ("step", "check", "heading", "if", "optional")
Place = tuple[Entry, int]


def lift_blocks(draft: Draft) -> None:
    blocks: list[Entry] = []
    steps = [section for section in draft.sections if section.kind == "step"]
    while len(blocks) < _MOST_BLOCKS and (best := _best_run(steps)):
        length, places = best
        holder, start = places[0]
        content = holder.children[start : start + length]
        name = fresh_name(
            _title(holder, content),
            [block.name for block in blocks],
            "Liste" if draft.language == "de" else "List",
        )
        blocks.append(Entry("block", name=name, children=content))
        for holder, start in reversed(places):
            holder.children[start : start + length] = [Entry("use", name=name)]
    after = sum(section.kind == "history" for section in draft.sections[:1])
    draft.sections[after:after] = blocks


def _holders(entries: list[Entry]) -> Iterator[Entry]:
    for entry in entries:
        if entry.kind in _HOLDERS:
            yield entry
            yield from _holders(entry.children)


def _best_run(steps: list[Entry]) -> tuple[int, list[Place]] | None:
    """The run of sibling lines whose lifting saves the most lines."""
    numbers: dict[str, int] = {}
    runs: dict[tuple[int, ...], list[Place]] = {}
    sizes: dict[int, int] = {}
    for holder in _holders(steps):
        marks = []
        for child in holder.children:
            inside = list(descend([child]))
            # A record's name would change in a block, and a doubt belongs to its one place.
            fixed = (
                any(e.kind in ("record", "check", TODO) or e.doubts for e in inside)
                or child.kind == "row"
            )
            marks.append(-1 if fixed else numbers.setdefault(repr(child), len(numbers)))
            sizes[marks[-1]] = len(inside)
        for start in range(len(marks)):
            for end in range(start + 1, min(start + _LONGEST, len(marks)) + 1):
                if marks[end - 1] < 0:
                    break
                places = runs.setdefault(tuple(marks[start:end]), [])
                if not (places and places[-1][0] is holder and places[-1][1] + end - start > start):
                    places.append((holder, start))

    def saving(run: tuple[int, ...]) -> int:
        return (sum(map(sizes.__getitem__, run)) - 1) * (len(runs[run]) - 1)

    best = max((run for run in runs if len(runs[run]) > 1), key=saving, default=None)
    return (len(best), runs[best]) if best and saving(best) >= 2 else None


def _title(holder: Entry, content: list[Entry]) -> str:
    states = [
        ("L" if e.kind == "level" and e.text[:1].isdigit() else "") + e.text
        for e in content
        if e.kind in ("level", "mode")
    ]
    if len(states) == len(content):
        return " ".join(states)
    named = content[0] if content[0].kind == "heading" else holder
    return (
        named.text.replace("-", " ").split()[-1]
        if named.kind == "heading" and named.text.strip("- ")
        else ""
    )
