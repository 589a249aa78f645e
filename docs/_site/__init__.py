"""The documentation site, which ``make docs`` builds from the Markdown pages, the docstrings and the reports."""
