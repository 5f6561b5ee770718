"""What was added to the pages of a PDF form themselves, or taken from them."""

from collections import Counter
from collections.abc import Callable, Iterator
from difflib import SequenceMatcher

from tcdsl.results.returned.additions import Addition, AdditionKind
from tcdsl.results.returned.pdf_fields import Area, Steps
from tcdsl.results.returned.pdf_pages import (
    BODY_BOTTOM,
    BODY_TOP,
    PAGE_WIDTH,
    Page,
    Pages,
    Shape,
    Words,
)

_FORM_FONTS = ("Arimo", "LibertinusSerif", "NewCM", "DejaVuSansMono")
"""Ours, and those in which Typst finds symbols. Text in any other was added."""
_PRECONDITIONS, _APPENDIX = 2, 8
"""Their places among the bookmarks of a form's sections."""
_REPEATED_HEADS = BODY_TOP - 65
_STEP_COLUMN = 86
_LOGO_LEFT = PAGE_WIDTH * 0.6


class PageChanges:
    def __init__(self, pages: Pages, steps: Steps) -> None:
        self._pages = pages
        self._steps = steps

    def since(self, digests: list[str], blank: Pages | None) -> list[Addition]:
        """`digests` are those that the form carries of its pages, if any."""
        own, additions = self._own_pages()
        changed = {n: p for n, p in own.items() if self._pages.digests[p.number - 1] not in digests}
        if blank and len(digests) == len(blank.digests) >= max(own, default=0):
            for number, page in changed.items():
                additions += self._on_page(page, blank.all[number - 1])
        else:
            pages = [page for _, page in sorted(own.items())]
            places = {str(page.number) for page in changed.values()}
            additions += [a for a in self._in_wording(pages, blank) if a.place in places]
        return additions

    def _own_pages(self) -> tuple[dict[int, Page], list[Addition]]:
        """The form's pages by their printed number, and the pages that were added or removed."""
        own: dict[int, Page] = {}
        additions = []
        first = None
        for page in self._pages.all:
            numbering = page.numbering()
            first = first or numbering
            fits = first and numbering and int(numbering[1]) <= int(numbering[2]) == int(first[2])
            if numbering and fits and int(numbering[1]) not in own:
                own[int(numbering[1])] = page
                continue
            text = "\n".join(line.text for line in page.lines)
            kind = AdditionKind.PICTURE if page.shapes and not text else AdditionKind.TEXT
            additions.append(Addition(kind, text, place=str(page.number)))
        if first:
            for number in range(1, min(int(first[2]), 9999) + 1):
                if number not in own:
                    text = f"{first.string[: first.start(1)]}{number}{first.string[first.end(1) :]}"
                    additions.append(Addition(AdditionKind.REMOVED, text, place=str(number)))
        return own, additions

    def _on_page(self, page: Page, blank: Page) -> Iterator[Addition]:
        """Against the page as it was handed out, though perhaps with another logo."""
        for new, old in _differences(page.lines, blank.lines):
            if _squeezed(new) == _squeezed(old):
                continue
            if new and old:
                yield self._addition(AdditionKind.TEXT, _joined(new), new[0].area, _joined(old))
            elif old:
                area = old[0].area._replace(page=page.number)
                yield self._addition(AdditionKind.REMOVED, _joined(old), area)
            else:
                yield from self._texts(new)
        yield from self._shapes([s for s in page.shapes if not _is_logo(s)], blank.shapes)

    def _in_wording(self, pages: list[Page], blank: Pages | None) -> Iterator[Addition]:
        """Against a form with the same steps, which may have more, and other page breaks."""
        blank_pages = blank.all if blank else []
        blank_lines = [line for page in blank_pages for line in page.lines]
        lines = [line for page in pages for line in page.lines]
        yield from self._texts([line for line in lines if not _is_typeset(line)])
        is_compared = _compared_part(self._pages)
        shapes = [shape for page in pages for shape in page.shapes if not _is_logo(shape)]
        if blank is None:
            # A form's own figures are all in its header table.
            yield from self._shapes([s for s in shapes if s.is_picture and is_compared(s.area)], [])
            return
        was_compared = _compared_part(blank)
        lines = [line for line in lines if _is_typeset(line) and is_compared(line.area)]
        old_lines = [line for line in blank_lines if was_compared(line.area)]
        surplus = Counter(line.text for line in lines) - Counter(line.text for line in old_lines)
        known = {line.text for line in blank_lines}
        for new, old in _differences(lines, old_lines):
            new = [line for line in new if line.text in surplus and not _is_head(line, known)]
            if all(_squeezed([line]) in _squeezed(old) for line in new):
                continue
            was = _joined([line for line in old if not _is_head(line, set())])
            yield self._addition(AdditionKind.TEXT, _joined(new), new[0].area, was)
        # The rules of tables change with the page breaks, but never run through words.
        shapes = [s for s in shapes if not s.is_upright or any(_crosses(s, w) for w in lines)]
        yield from self._shapes(shapes, [shape for page in blank_pages for shape in page.shapes])

    def _texts(self, lines: list[Words]) -> Iterator[Addition]:
        for line in lines:
            yield self._addition(AdditionKind.TEXT, line.text, line.area)

    def _shapes(self, shapes: list[Shape], blank: list[Shape]) -> Iterator[Addition]:
        """Each picture that the blank does not have, and drawn lines once for a step and page."""
        left = list(blank)
        inked = set()
        for shape in shapes:
            twin = next((other for other in left if _is_alike(shape, other)), None)
            where = (shape.area.page, self._steps.at(shape.area))
            if twin:
                left.remove(twin)
            elif shape.is_picture:
                yield self._addition(AdditionKind.PICTURE, "", shape.area)
            elif where not in inked:
                inked.add(where)
                yield self._addition(AdditionKind.INK, "", shape.area)

    def _addition(self, kind: AdditionKind, text: str, area: Area, was: str = "") -> Addition:
        return Addition(kind, text, self._steps.at(area), str(area.page), was)


def _differences(new: list[Words], old: list[Words]) -> Iterator[tuple[list[Words], list[Words]]]:
    matcher = SequenceMatcher(None, [w.text for w in new], [w.text for w in old], autojunk=False)
    for change, start, end, old_start, old_end in matcher.get_opcodes():
        if change != "equal":
            yield new[start:end], old[old_start:old_end]


def _joined(lines: list[Words]) -> str:
    return " ".join(line.text for line in lines)


def _squeezed(lines: list[Words]) -> str:
    return _joined(lines).replace(" ", "")


def _compared_part(pages: Pages) -> Callable[[Area], bool]:
    """From the start conditions to the signatures. The rest may rightly have changed."""
    sections = []
    for bookmark in pages.reader.outline:
        if not isinstance(bookmark, list):
            index = pages.reader.get_destination_page_number(bookmark)
            top = bookmark.top if isinstance(bookmark.top, int | float) else BODY_TOP
            sections.append(None if index is None else (index + 1, -float(top)))
    sections += [None] * (_APPENDIX + 1)
    start = sections[_PRECONDITIONS] or (0, 0.0)
    end = sections[_APPENDIX] or (len(pages.digests) + 1, 0.0)

    def is_compared(area: Area) -> bool:
        return BODY_BOTTOM < area.top < BODY_TOP and start <= (area.page, -area.bottom) < end

    return is_compared


def _is_head(line: Words, known: set[str]) -> bool:
    """A table's head, or the number of a step that goes on, repeated after a page break."""
    is_repeated = line.text in known or line.area.right < _STEP_COLUMN
    return is_repeated and line.area.bottom > _REPEATED_HEADS


def _is_typeset(line: Words) -> bool:
    return line.font.startswith(_FORM_FONTS)


def _crosses(shape: Shape, line: Words) -> bool:
    rule, text = shape.area, line.area
    is_level = text.bottom + 3 < rule.bottom <= rule.top < text.top - 2
    return rule.page == text.page and is_level and rule.left < text.right and text.left < rule.right


def _is_logo(shape: Shape) -> bool:
    return shape.area.bottom > BODY_TOP and shape.area.right > _LOGO_LEFT


def _is_alike(one: Shape, other: Shape) -> bool:
    a, b = one.area, other.area
    same_width = abs((a.right - a.left) - (b.right - b.left)) < 0.5
    same_height = abs((a.top - a.bottom) - (b.top - b.bottom)) < 0.5
    return one.is_picture == other.is_picture and same_width and same_height
