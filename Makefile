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

# Installs from a wheel, from a git URL and as editable, each beside other code called `common`.
wheel-check:
	$(PYTHON) -m tests.install_check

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
