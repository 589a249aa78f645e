"""The parts of the documentation site that decide whether its build fails, and which reports it shows."""

import os

import pytest

from docs._site import links, reports, sources
from wavelib.workbook import manifest


@pytest.mark.parametrize(
    ("html", "sound"),
    [
        ('<a href="sub/b%20c.html#here">', True),
        ('<a href="#own"><p id="own">', True),
        ('<a href="https://example.org/#anything">', True),
        ('<img src="data:image/png;base64,AAAA">', True),
        ('<a href="sub/b%20c.html#gone">', False),
        ('<a href="#gone">', False),
        ('<a href="gone.csv">', False),
        ('<a href="sub">', False),
        ('<a href="../outside.txt">', False),
        ('<img src="gone.png">', False),
        ('<script src="https://example.org/a.js"></script>', False),
        ('<link rel="stylesheet" href="//example.org/a.css">', False),
        ("<style>@import 'https://example.org/font.css';</style>", False),
    ],
)
def test_broken_links_and_remote_resources_are_faults(tmp_path, html, sound):
    (tmp_path / "site/sub").mkdir(parents=True)
    (tmp_path / "outside.txt").touch()
    (tmp_path / "site/sub/b c.html").write_text('<h1 id="here">')
    (tmp_path / "site/a.html").write_text(html)
    assert len(links.faults(tmp_path / "site")) == (0 if sound else 1)


def test_linked_files_of_the_repository_come_into_the_site(tmp_path):
    sources.write(tmp_path)
    assert "](files/LICENSE.md)" in (tmp_path / "index.md").read_text(encoding="utf-8")
    assert "Permission is hereby granted" in (tmp_path / "files/LICENSE.md").read_text(encoding="utf-8")
    assert (tmp_path / "data/README.md").exists()
    page = (tmp_path / "docs/notebooks/01_storm_hindcast.md").read_text(encoding="utf-8")
    assert 'href="../../reports/01_storm_hindcast/report.html"' in page


@pytest.mark.parametrize(
    ("run", "age_s", "reused"),
    [
        ({}, 0, True),
        ({}, 1e9, False),
        ({"parameters": {"record": "mine.csv"}}, 0, False),
        ({"failure": "It stopped."}, 0, False),
        ({"files": ["run.json", "report.html", "gone.csv"]}, 0, False),
    ],
)
def test_only_a_current_default_report_is_reused(tmp_path, monkeypatch, run, age_s, reused):
    notebook, started = reports.catalogue.find("01"), []
    made, out = tmp_path / "made" / notebook.stem, tmp_path / "out"
    made.mkdir(parents=True)
    out.mkdir()
    (made / "report.html").touch()
    (made / "private.txt").touch()
    manifest.write(manifest.Manifest(notebook.stem, **{"files": ["run.json", "report.html"]} | run), made)
    written = (made / "run.json").stat().st_mtime - age_s
    os.utime(made / "run.json", (written, written))
    monkeypatch.setattr(reports.catalogue, "shipped", lambda: [notebook])
    monkeypatch.setattr(reports.subprocess, "call", lambda words: started.append(words[-3:]))

    reports.update(out, made.parent)
    assert started == ([] if reused else [[notebook.stem, "--out", out]])
    assert {path.name for path in out.glob("*/*")} == ({"run.json", "report.html"} if reused else set())
    assert len(list(made.iterdir())) == 3
