PYTHON ?= python3
BIN := .venv/bin
PACKAGES := common ttrawl hisea prodfit

.PHONY: demo test wheel-check bench studies bytecode

demo: .venv/installed bytecode
	$(BIN)/ttrawl verify
	$(BIN)/prodfit verify
	$(BIN)/hisea verify

test: .venv/installed-dev bytecode
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/pytest

# Builds from a copy, so that no build folder is left here.
wheel-check:
	set -e; scratch=$$(mktemp -d); trap 'rm -rf "$$scratch"' EXIT; \
	mkdir "$$scratch/source"; cp -R pyproject.toml README.md $(PACKAGES) "$$scratch/source"; \
	$(PYTHON) -m venv "$$scratch/venv"; cd "$$scratch"; \
	venv/bin/python -m pip wheel --quiet --disable-pip-version-check --no-deps ./source; \
	venv/bin/python -m pip install --quiet --disable-pip-version-check *.whl; \
	for program in ttrawl prodfit hisea; do venv/bin/$$program verify; venv/bin/$$program example $$program; done

# FISHERIES_REFERENCE names a folder of reference commands to time side by side.
bench: .venv/installed-dev bytecode
	$(BIN)/python -m tests.benchmarks.speed

studies: .venv/installed-dev bytecode
	$(BIN)/python -m tests.benchmarks.studies

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable ".[plot,xlsx]"
	touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable ".[dev]"
	touch $@ .venv/installed

# An ordinary install compiles the package; an editable one does not.
bytecode: | $(BIN)/python
	@$(BIN)/python -m compileall -q $(PACKAGES)
