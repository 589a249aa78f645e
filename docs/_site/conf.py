"""Sphinx's settings."""

import wavelib

project = html_title = "wavelib"
release = wavelib.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.viewcode", "numpydoc", "docs._site.extension"]

myst_enable_extensions = ["html_image"]
myst_heading_anchors = 6  # the same anchors as in the repository
smartquotes = False  # it would turn the -- of an option into a dash

default_role = "literal"
autodoc_typehints = "none"  # the docstrings give the types, with their units
autodoc_preserve_defaults = True
autodoc_member_order = "bysource"
numpydoc_show_class_members = False
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_static_path = ["static"]
html_css_files = ["site.css"]
html_copy_source = html_show_copyright = html_use_index = html_domain_indices = False
# A browser does not let a page on disk read other files, which the excerpts under search results need.
html_show_search_summary = False
