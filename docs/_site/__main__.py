"""Build the documentation site. It fails on any warning of Sphinx and on any broken internal link."""

import argparse
import shutil
import sys
import tempfile
from pathlib import Path

from sphinx.cmd.build import build_main

from . import links, reports, sources
from .contents import ROOT

SITE = ROOT / "build/site"


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m docs._site", description=__doc__)
    parser.add_argument("--reports", type=Path, help="take the reports in this folder, even if out of date")
    given = parser.parse_args().reports
    reports.update(SITE / "reports", given or ROOT / "reports", trust=given is not None)

    for old in SITE.iterdir():  # a page of an earlier build would hide a broken link
        if old.name != "reports":
            shutil.rmtree(old) if old.is_dir() else old.unlink()
    with tempfile.TemporaryDirectory() as scratch:
        source = Path(scratch, "source")
        sources.write(source)
        options = ["--quiet", "--fail-on-warning", "--jobs", "2", "--conf-dir", Path(__file__).parent]
        failed = build_main([*map(str, [*options, "--doctree-dir", Path(scratch, "trees"), source, SITE])])
    if (faults := links.faults(SITE)) or failed:
        sys.exit("\n".join([*faults, "The site has the faults listed above."]))
    print(f"The site is {SITE / 'index.html'}")


if __name__ == "__main__":
    main()
