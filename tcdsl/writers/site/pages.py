"""The site's pages. Each is one block of HTML, so Markdown never sees an author's text."""

import json
from collections.abc import Mapping, Sequence

from tcdsl.writers.form_model import Form
from tcdsl.writers.pictures import picture_of
from tcdsl.writers.site.generator import generate
from tcdsl.writers.style import HouseStyle
from tcdsl.writers.templating import render


def write_site(
    forms: Sequence[Form], style: HouseStyle, language: str, downloads: Mapping[str, str]
) -> dict[str, bytes]:
    labels = style.labels[language]
    title = style.title or labels["catalogue"]
    colours = f"--accent: #{style.accent}; --on-accent: #{style.on_accent}; --shade: #{style.shade}"
    pages = {
        "index.md": _page(
            labels["overview"], render("site/index.html.j2", forms=forms, labels=labels)
        ),
        "assets/house.css": f":root {{ {colours} }}\n".encode(),
    }
    for form in forms:
        figures: dict[str, tuple[str, int]] = {}
        for row in form.header:
            if row.figure and row.figure.image:
                picture = picture_of(row.figure.image)
                name = f"{form.name}-{len(figures)}.{picture.format}"
                figures[row.figure.file.value] = (name, round(picture.width / 25.4 * 96))
                pages[f"cases/{name}"] = picture.data
        values = {"form": form, "labels": form.labels, "figures": figures, "downloads": downloads}
        pages[f"cases/{form.name}.md"] = _page(
            form.stamp.case, render("site/case.html.j2", style, **values)
        )
    return generate(title, language, pages, ["index.md"])


def _page(title: str, html: str) -> bytes:
    front = json.dumps({"title": title, "hide": ["navigation", "toc"]}, ensure_ascii=False)
    return f'---\n{front}\n---\n<div class="tc">{html}</div>\n'.encode()
