"""Check the finished site, the reports included: every internal link and anchor exists, and nothing is remote."""

import re
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote, urlsplit

_IN_STYLE = re.compile(r"""(?:url\(|@import\s+(?=["']))["']?((?:https?:)?//[^"')]+)""")


class _Page(HTMLParser):
    """A page's anchors, the addresses that it links to, and those that the browser loads with it."""

    def __init__(self, text: str) -> None:
        super().__init__()
        self.anchors = {"", "top"}
        self.links: set[str] = set()
        self.loads: set[str] = set(_IN_STYLE.findall(text))
        self.feed(text)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        for key, value in attrs:
            if key == "id" or (tag, key) == ("a", "name"):
                self.anchors.add(value or "")
            elif key in ("href", "src") and value and not value.startswith("data:"):
                (self.links if tag == "a" else self.loads).add(value)


def faults(site: Path) -> list[str]:
    """One line for each broken link, and for each resource that needs the network."""
    site, found = site.resolve(), []
    files = [*site.rglob("*.html"), *site.rglob("*.css")]
    pages = {path: _Page(path.read_text(encoding="utf-8")) for path in sorted(files)}
    for path, page in pages.items():
        for address in sorted(page.links | page.loads):
            parts, cause = urlsplit(address), ""
            target = (path.parent / unquote(parts.path)).resolve() if parts.path else path
            if parts.scheme or parts.netloc:
                cause = "needs the network" if address in page.loads else ""
            elif not target.is_file() or site not in target.parents:
                cause = "is not a file of the site"
            elif target in pages and unquote(parts.fragment) not in pages[target].anchors:
                cause = "has no such anchor"
            if cause:
                found.append(f"{path.relative_to(site).as_posix()}: {address} {cause}")
    return found
