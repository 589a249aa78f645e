"""The index and every report, opened offline in a real browser at laptop and phone width."""

import os
import re
from pathlib import Path
from urllib.parse import unquote, urlparse

import nbformat
import pytest

from wavelib.cli import catalogue, index, jobs, report
from wavelib.workbook import manifest

pytestmark = pytest.mark.browser


@pytest.fixture(scope="module")
def reports(browser, tmp_path_factory):
    """The folder WAVELIB_REPORTS, as `make reports` left it; else reports made from the stored outputs."""
    if folder := os.environ.get("WAVELIB_REPORTS"):
        return Path(folder).resolve()
    out = tmp_path_factory.mktemp("reports")
    for path in catalogue.shipped():
        (job,), stored = jobs.plan([catalogue.load(path)], {}), nbformat.read(path, 4)
        last = [cell for cell in stored.cells if cell.cell_type == "code"][-1]
        answer = re.sub(r"^> .*\n\n", "", last.outputs[-1].data["text/markdown"], flags=re.MULTILINE)
        run = job.describe(manifest.Manifest(path.stem, answer))
        (out / job.folder).mkdir()
        manifest.write(run, out / job.folder)
        (out / job.folder / jobs.REPORT_NAME).write_text(report.render(stored, job.notebook, run), "utf-8")
    index.write(out)
    return out


@pytest.mark.parametrize(
    "name", ["index.html", *(f"{path.stem}/report.html" for path in catalogue.shipped())]
)
def test_page_is_whole_without_a_network(browser, reports, name):
    page = browser.new_page(offline=True, viewport={"width": 1366, "height": 768})
    requests, complaints = [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("console", lambda message: complaints.append(message.text))
    page.goto((reports / name).as_uri())
    assert [url for url in requests if not url.startswith("data:")] == [page.url]
    assert complaints == []

    for link in map(urlparse, page.evaluate("[...document.links].map(a => a.href)")):
        if link.scheme == "file":
            assert Path(unquote(link.path)).is_file()
            assert not link.fragment or page.locator(f'[id="{unquote(link.fragment)}"]').count() == 1
    assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0 && image.alt)")
    assert page.locator(".unrendered, .stderr, .failure, details[open]:not(.shown)").count() == 0
    text = page.inner_text("body")
    for code in page.locator("details.shown").all_inner_texts():  # Python is no stray markup
        text = text.replace(code.strip(), "")
    assert re.findall(r"\$|\\[a-z]{2,}|\*\*|Traceback|\w+Warning|\bnan\b|np\.float| at 0x|&#\d+", text) == []

    if name == "index.html":
        assert page.locator(".overview a").count() == len(catalogue.shipped())
        overview = page.locator(".overview").bounding_box()
        assert overview["y"] + overview["height"] <= 768
    else:
        assert page.locator("svg.math").count() > 0 and page.locator("figure img").count() > 0
        assert page.evaluate(
            "[...document.querySelectorAll('svg.math')].every(svg => svg.clientHeight < 150)"
        )
        assert "appears here" not in page.inner_text(".answer")
    page.set_viewport_size({"width": 375, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    page.close()


def test_the_overview_fits_a_laptop_with_eleven_long_results(browser, tmp_path):
    """Each first sentence has the 45 words that a notebook may use, and each site's report names its data."""
    answer = " ".join(5 * ["The 100-year wave height is 9.4 m at Portland"]) + "."
    for number in range(1, 12):
        name = f"{number:02}_waves_at_the_structure"
        about = {"study": "Prasada Rao and Swain (1989)"} if number <= 5 else {"sources": ["NDBC buoy 44007"]}
        (tmp_path / name).mkdir()
        run = manifest.Manifest(name, answer, cautions=["A.", "B."], title=name, fingerprint="0", **about)
        manifest.write(run, tmp_path / name)
    page = browser.new_page(offline=True, viewport={"width": 1366, "height": 768})
    page.goto(index.write(tmp_path).as_uri())
    overview = page.locator(".overview").bounding_box()
    assert page.locator(".overview td.prose").count() == 11 and overview["y"] + overview["height"] <= 768
    page.close()
