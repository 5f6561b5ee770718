"""Runs mkdocs-material over our pages, in a folder of its own."""

import json
import logging
import os
import re
import tempfile
from html import escape
from pathlib import Path

from tcdsl.resources import TEMPLATES

# The sitemap holds the day of the build; the rest is never loaded.
_UNUSED = re.compile(r"^sitemap|^404|\.map$|/lunr/(?!min/lunr\.(de|multi|stemmer\.support)\.)")


def generate(
    title: str, language: str, pages: dict[str, bytes], navigation: list[object]
) -> dict[str, bytes]:
    """Plain Markdown and no plugin of our own, so that Material's successor can build it too."""
    os.environ["NO_MKDOCS_2_WARNING"] = "1"
    from mkdocs.commands.build import build
    from mkdocs.config import load_config

    logging.getLogger("mkdocs").setLevel(logging.ERROR)
    assets = {f"assets/{p.name}": p.read_bytes() for p in (TEMPLATES / "site" / "assets").iterdir()}
    with tempfile.TemporaryDirectory() as folder:
        root = Path(folder)
        for name, data in (pages | assets).items():
            (root / "docs" / name).parent.mkdir(parents=True, exist_ok=True)
            (root / "docs" / name).write_bytes(data)
        # JSON is YAML, and has no tags that would run code.
        settings = json.dumps(_settings(title, language, navigation), ensure_ascii=False)
        (root / "mkdocs.yml").write_text(settings, encoding="utf-8")
        config = load_config(str(root / "mkdocs.yml"))
        config.plugins.on_startup(command="build", dirty=False)
        try:
            build(config)
        finally:
            config.plugins.on_shutdown()
        built = (path for path in sorted((root / "site").rglob("*")) if path.is_file())
        names = {path.relative_to(root / "site").as_posix(): path for path in built}
        return {name: path.read_bytes() for name, path in names.items() if not _UNUSED.search(name)}


def _settings(title: str, language: str, navigation: list[object]) -> dict[str, object]:
    def palette(media: str, scheme: str, icon: str) -> dict[str, object]:
        toggle = {
            "icon": f"material/{icon}",
            "name": "Hell / dunkel" if language == "de" else "Light / dark",
        }
        return {
            "media": f"(prefers-color-scheme: {media})",
            "scheme": scheme,
            "primary": "custom",
            "toggle": toggle,
        }

    return {
        "site_name": escape(title),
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
    }
