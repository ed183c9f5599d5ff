PYTHON ?= python3
OLDEST_PYTHON ?= $(PYTHON)
BIN := .venv/bin
PACKAGES := common ttrawl hisea prodfit

.PHONY: demo test test-windows test-oldest wheel-check bench studies bytecode

demo: .venv/installed bytecode
	$(BIN)/ttrawl verify
	$(BIN)/prodfit verify
	$(BIN)/hisea verify

test: .venv/installed-dev bytecode
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --every-remedy

# WINDOWS_PYTHON names a Windows python.exe that has the dev extra's libraries.
test-windows:
	$(if $(WINDOWS_PYTHON),,$(error Set WINDOWS_PYTHON to a Windows Python interpreter))
	"$(WINDOWS_PYTHON)" -m pytest -p no:cacheprovider

# With AVX-512, numpy 1.24 rounds by where an array lies in memory, so two runs differ in their last digits.
AVX512 := from numpy.core._multiarray_umath import __cpu_dispatch__ as built, __cpu_features__ as has; \
	print(*[name for name in built if name.startswith('AVX512') and has[name]])

test-oldest: .venv-oldest/installed
	NPY_DISABLE_CPU_FEATURES="$$(.venv-oldest/bin/python -c "$(AVX512)")" \
		.venv-oldest/bin/python -m pytest --numprocesses auto --maxprocesses 4

# Each `name>=version` in pyproject.toml, at exactly that version.
.venv-oldest/installed: pyproject.toml
	$(OLDEST_PYTHON) -m venv --clear .venv-oldest
	.venv-oldest/bin/python -m pip install --quiet --disable-pip-version-check hypothesis pytest pytest-xdist scipy \
		$$(grep -o '[a-z][a-z-]*>=[0-9.]*' pyproject.toml | sed 's/>=/==/' | sort -u)
	touch $@

# Installs from a wheel, from a git URL and as editable, each beside other code called `common`.
wheel-check:
	$(PYTHON) -m tests.install_check

# FISHERIES_REFERENCE names a folder of reference commands to time side by side. ONLY="archive" picks some.
bench: .venv/installed-dev bytecode
	$(BIN)/python -m tests.benchmarks.speed $(ONLY)

# ONLY="dynamic gear" picks some.
studies: .venv/installed-dev bytecode
	$(BIN)/python -m tests.benchmarks.studies $(ONLY)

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
