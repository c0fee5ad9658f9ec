PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test test-oldest lint format

demo: .venv/.core  ## Solve a bundled instance and open its report
	@mkdir -p runs
	$(BIN)/lns-yard solve roadef/day -t 20 --bound 6 -o runs/demo-plan.csv --report runs/demo.html --open

test: .venv/.dev  ## Run the tests
	$(BIN)/python -m pytest -n auto --maxprocesses 4 --dist loadfile

test-oldest:  ## Run them with the oldest libraries that pyproject.toml allows
	$(PYTHON) -m venv --clear .venv-oldest
	grep -v '^requires' pyproject.toml | grep -oE '[A-Za-z-]+>=[0-9.]+' | sed 's/>=/==/' > .venv-oldest/pins.txt
	.venv-oldest/bin/pip install --quiet --disable-pip-version-check --constraint .venv-oldest/pins.txt --editable '.[dask,excel,report,test,tune]' --editable plugins/displib
	.venv-oldest/bin/python -m pytest -n auto --maxprocesses 4 --dist loadfile

lint: .venv/.dev  ## Check style, types and the import rules
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

format: .venv/.dev
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/.core: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[excel,report]'
	$(BIN)/python -m compileall -q src
	@touch $@

.venv/.dev: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[dev]' --editable plugins/displib
	$(BIN)/python -m compileall -q src
	@touch $@ .venv/.core
