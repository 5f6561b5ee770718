"""The frame around our pages, made by mkdocs-material.

mkdocs takes some 15 ms a page, and a catalogue has thousands. So it builds only the pages of the
navigation and one blank, all with marks where title and content go, and we fill those in.
"""

import json
import logging
import os
import re
import tempfile
from dataclasses import dataclass
from functools import lru_cache
from html import escape
from pathlib import Path
from typing import Any

from tcdsl.resources import TEMPLATES

_SITE, _TITLE, _CONTENT = "TCDSLSITEMARK", "TCDSLTITLEMARK", "TCDSLCONTENTMARK"
_MARKS = re.compile(f"({_SITE}|{_TITLE}|{_CONTENT})")
_BLANK = "any/blank.html"
_INDEX_JSON = "search/search_index.json"
_INDEX_SCRIPT = "search/search_index.js"
# The sitemap holds the day of the build; the rest is never loaded.
_UNUSED = re.compile(r"^sitemap|^404|\.map$|/lunr/(?!min/lunr\.(de|multi|stemmer\.support)\.)")


@dataclass(frozen=True, slots=True)
class Theme:
    assets: dict[str, bytes]
    frames: dict[str, list[str]]
    """Each cut at its marks."""
    search_settings: dict[str, Any]

    def page(self, path: str, site: str, title: str, content: str) -> bytes:
        """Any page but those of the navigation must lie one folder deep."""
        values = {_SITE: escape(site), _TITLE: escape(title), _CONTENT: content}
        frame = self.frames.get(path, self.frames[_BLANK])
        return "".join([values.get(part, part) for part in frame]).encode()

    def search_files(self, entries: list[tuple[str, str, str]]) -> dict[str, bytes]:
        """Each entry is a page's address, title and text. From `file://` only a script loads."""
        docs = [
            {"location": at, "title": escape(title, False), "text": _paragraphs(text)}
            for at, title, text in entries
        ]
        index = json.dumps({"config": self.search_settings, "docs": docs}, separators=(",", ":"))
        return {_INDEX_JSON: index.encode(), _INDEX_SCRIPT: f"var __index = {index}".encode()}


def _paragraphs(text: str) -> str:
    """A search result shows only the paragraphs that match."""
    return " ".join(f"<p>{escape(line, False)}</p>" for line in text.splitlines())


@lru_cache(maxsize=2)
def make_theme(language: str, tabs: tuple[tuple[str, str], ...], toggle: str) -> Theme:
    """Plain Markdown and no plugin of our own, so that Material's successor can build it too."""
    named = (*tabs, (_BLANK, _TITLE))
    pages = {path.replace(".html", ".md"): _source(escape(name)) for path, name in named}
    pages |= {f"assets/{p.name}": p.read_bytes() for p in (TEMPLATES / "site/assets").iterdir()}
    navigation = [path.replace(".html", ".md") for path, _ in tabs]
    files = _run_mkdocs(pages, _settings(language, navigation, toggle))
    del files[_INDEX_SCRIPT]
    search = json.loads(files.pop(_INDEX_JSON))["config"]
    frames = {path: _MARKS.split(_compact(files.pop(path).decode())) for path, _ in named}
    return Theme(files, frames, search)


def _source(title: str) -> bytes:
    front = json.dumps({"title": title, "hide": ["navigation", "toc"]}, ensure_ascii=False)
    # Material adds a heading to a page in which it finds none.
    return f'---\n{front}\n---\n<div class="tc"><h1>{_CONTENT}</h1></div>\n'.encode()


def _compact(frame: str) -> str:
    return re.sub(r"\s*\n\s*", "\n", frame).replace(f"<h1>{_CONTENT}</h1>", _CONTENT)


def _run_mkdocs(pages: dict[str, bytes], settings: dict[str, object]) -> dict[str, bytes]:
    os.environ["NO_MKDOCS_2_WARNING"] = "1"
    from mkdocs.commands.build import build
    from mkdocs.config import load_config

    logging.getLogger("mkdocs").setLevel(logging.ERROR)
    with tempfile.TemporaryDirectory() as folder:
        root = Path(folder)
        for name, data in pages.items():
            (root / "docs" / name).parent.mkdir(parents=True, exist_ok=True)
            (root / "docs" / name).write_bytes(data)
        # JSON is YAML, and has no tags that would run code.
        (root / "mkdocs.yml").write_text(json.dumps(settings, ensure_ascii=False), encoding="utf-8")
        config = load_config(str(root / "mkdocs.yml"))
        config.plugins.on_startup(command="build", dirty=False)
        try:
            build(config)
        finally:
            config.plugins.on_shutdown()
        built = (path for path in sorted((root / "site").rglob("*")) if path.is_file())
        names = {path.relative_to(root / "site").as_posix(): path for path in built}
        return {name: path.read_bytes() for name, path in names.items() if not _UNUSED.search(name)}


def _settings(language: str, navigation: list[str], toggle: str) -> dict[str, object]:
    def palette(media: str, scheme: str, icon: str) -> dict[str, object]:
        return {
            "media": f"(prefers-color-scheme: {media})",
            "scheme": scheme,
            "primary": "custom",
            "toggle": {"icon": f"material/{icon}", "name": escape(toggle)},
        }

    return {
        "site_name": _SITE,
        "theme": {
            "name": "material",
            "language": language,
            # Fonts would come from Google.
            "font": False,
            "icon": {"logo": "material/train"},
            "palette": [
                palette("light", "default", "weather-night"),
                palette("dark", "slate", "weather-sunny"),
            ],
            "features": ["navigation.tabs", "search.highlight"],
        },
        "nav": navigation,
        "plugins": [
            {"search": {"lang": language, "separator": r"[\s,;:!?()\[\]„“\"/_\-]+|\.(?!\d)"}},
            "offline",
        ],
        # Unless it finds a script of this name, the offline plugin loads one from a CDN.
        "extra": {"generator": False, "polyfills": ["assets/iframe-worker.js"]},
        "extra_css": ["assets/catalogue.css", "assets/house.css"],
        "extra_javascript": ["assets/filter.js"],
    }
