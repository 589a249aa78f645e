"""The README's and the manual's examples run, their links lead somewhere, and no parameter goes unexplained."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from wavelib.cli import catalogue

ROOT = Path(__file__).parents[1]
PAGES = {
    str(path.relative_to(ROOT)): path for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
}
# The blocks of this page depend on one another, so test_tutorial_buoy_to_toe.py runs them in order.
EXAMPLES = [page for page in PAGES if not page.endswith("buoy-to-toe.md")]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", PAGES[page].read_text(), re.DOTALL | re.MULTILINE)


@pytest.mark.parametrize("page", [page for page in EXAMPLES if blocks(page, "python")])
def test_python_examples_run(page, tmp_path):
    code = "\n".join(blocks(page, "python"))
    done = subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("page", [page for page in EXAMPLES if blocks(page, "bash")])
def test_shell_examples_run(page, tmp_path):
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    script = "\n".join(blocks(page, "bash"))
    done = subprocess.run(
        ["bash", "-ec", script], cwd=tmp_path, env=environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("page", PAGES)
def test_links_make_targets_and_parameters_exist(page):
    text = PAGES[page].read_text()
    links = re.findall(r"\]\((?!https?:|#)([^)#]+)", re.sub(r"```.*?```|`.*?`", "", text, flags=re.DOTALL))
    assert [link for link in links if not (PAGES[page].parent / link).exists()] == []
    targets = re.findall(r"^(\w+):", (ROOT / "Makefile").read_text(), re.MULTILINE)
    assert set(
        re.findall(
            r"(?:^|`)make ([a-z]+)",
            "\n".join([*blocks(page, "text"), *re.findall("`.*?`", text)]),
            re.MULTILINE,
        )
    ) <= set(targets)
    for number, words in re.findall(r"wavelib run (\d\d) (-[^`\n]*)", text):
        assert set(re.findall(r"-p (\w+)", words)) <= set(catalogue.load(catalogue.find(number)).parameters)


@pytest.mark.parametrize("path", catalogue.shipped(), ids=lambda path: path.stem)
def test_every_parameter_is_in_the_notebooks_page(path):
    page = (ROOT / f"docs/notebooks/{path.stem}.md").read_text()
    assert [name for name in catalogue.load(path).parameters if f"`{name}`" not in page] == []


@pytest.mark.parametrize("page", ["docs/tutorials/study.md", "docs/tutorials/buoy-to-toe.md"])
def test_a_tutorials_commands_and_code_are_in_blocks_that_the_tests_run(page):
    assert blocks(page, "bash") and blocks(page, "python")
    assert not re.search(r"^(wavelib (run|check)|from wavelib)", "".join(blocks(page, "text")), re.MULTILINE)


def test_the_manual_stays_within_34000_words():
    assert sum(len(path.read_text(encoding="utf-8").split()) for path in PAGES.values()) <= 34_000
