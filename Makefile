PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin
READY = $(VENV)/.installed
# The pins are those of Linux; Macs have no wheels for some of them.
VERSIONS = $(if $(filter Linux,$(shell uname)),--constraint constraints.txt,--prefer-binary)

.PHONY: reports docs test lab lint refresh pins help

reports: $(READY) ## run every notebook and write reports/index.html
	$(BIN)/wavelib run

docs: $(READY) ## build the manual, the reference and the reports as a site, build/site/index.html
	$(BIN)/python -m docs._site $(ARGS)

# nbval needs all cells of a notebook in one process, hence loadfile.
test: $(READY) ## run the tests, and check the notebooks' outputs with nbval
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -n 2 --dist loadfile $(ARGS)

lab: $(READY) ## open the notebooks in JupyterLab
	PATH="$(abspath $(BIN)):$$PATH" $(BIN)/jupyter lab notebooks $(ARGS)

lint: $(READY) ## ruff on all code and notebooks, mypy on the source
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

refresh: $(READY) ## rerun the notebooks (or NOTEBOOKS="01 05") and store their outputs in them
	$(BIN)/wavelib run $(NOTEBOOKS)
	$(BIN)/python -m wavelib.cli.refresh reports $(NOTEBOOKS)

pins: ## pin the versions now in the environment
	$(BIN)/pip list --format freeze --exclude wavelib --exclude pip --exclude setuptools > constraints.txt

help: ## list these targets
	@grep -h '^[a-z]*:.*## ' Makefile | sed 's/:.*## /: /'

$(READY): pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "wavelib needs Python 3.11 or later: make PYTHON=python3.11 ...")'
	test -x $(BIN)/pip || $(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet $(VERSIONS) --editable '.[lab,cluster,docs,dev]'
	touch $@
