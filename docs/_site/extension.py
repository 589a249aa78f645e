"""The Sphinx extension: links for listed names and cited works."""

import re
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx

from . import contents

BIBLIOGRAPHY = "docs/bibliography"


def _is_plain(node: nodes.Node) -> bool:
    """Whether `node` is running text, outside links, code blocks, headings and signatures."""
    kinds = (nodes.reference, addnodes.pending_xref, nodes.FixedTextElement, nodes.title, nodes.Invisible)
    while node := node.parent:  # type: ignore[assignment]
        if isinstance(node, (*kinds, addnodes.desc_signature, addnodes.download_reference)):
            return False
    return True


def _link_names(app: Sphinx, tree: nodes.document) -> None:
    """Link code such as ``growth.hindcast`` to the page of that name."""
    listed = set(contents.names())
    for code in list(tree.findall(nodes.literal)):
        name = code.astext().removeprefix("wavelib.").removesuffix("()")
        if name in listed and app.env.docname != f"api/{name}" and _is_plain(code):
            address = app.builder.get_relative_uri(app.env.docname, f"api/{name}")
            code.replace_self(nodes.reference("", "", code.deepcopy(), refuri=address, internal=True))


def _link_works(app: Sphinx, tree: nodes.document) -> None:
    """Link each ``Author (year)`` to the bibliography, and add the full entry in a References section."""
    works = contents.works()
    if app.env.docname == BIBLIOGRAPHY:
        for item in tree.findall(nodes.list_item):
            item["ids"] += [nodes.make_id(key) for key in works if item.astext().startswith(key)]
        return

    for rubric in tree.findall(lambda node: isinstance(node, nodes.rubric) and node.astext() == "References"):
        for line in rubric.findall(include_self=False, descend=False, siblings=True):
            if not isinstance(line, nodes.paragraph):
                break
            for key in (key for key in works if " ".join(line.astext().split()).startswith(key)):
                entry = works[key].replace("†", " Known to us from a secondary source.")
                line += nodes.inline("", f" {entry}", classes=["work"])

    page = app.builder.get_relative_uri(app.env.docname, BIBLIOGRAPHY)
    cited = re.compile("({})".format("|".join(r"\s+".join(map(re.escape, key.split())) for key in works)))
    for text in list(tree.findall(nodes.Text)):
        if len(parts := cited.split(text)) > 1 and _is_plain(text):
            linked: list[nodes.Node] = [nodes.Text(part) for part in parts]
            for position in range(1, len(parts), 2):
                address = f"{page}#{nodes.make_id(parts[position])}"
                linked[position] = nodes.reference("", parts[position], refuri=address, internal=True)
            text.parent.replace(text, linked)


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("doctree-read", _link_names)
    app.connect("doctree-read", _link_works)
    return {"parallel_read_safe": True}
