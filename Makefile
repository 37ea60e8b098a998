PYTHON ?= python3
PORT ?= 8000
JOBS ?= auto
BIN := .venv/bin
INSTALL := $(BIN)/python -m uv pip install --quiet --compile-bytecode --python .venv
SOURCES := pyproject.toml constraints.txt package.json $(wildcard locale/*/LC_MESSAGES/*.po)
PYTEST := $(BIN)/pytest -q -n $(JOBS) --maxprocesses 4 --dist worksteal
# Node is the one in .venv, whatever else the machine has.
WITH_NODE := PATH="$(CURDIR)/$(BIN):$(CURDIR)/node_modules/.bin:$$PATH"
NODE_TOOLS := node_modules/eslint/package.json
TEST_SCRIPTS := $(WITH_NODE) node --test "tests/field_scoring/*.test.js"
FAST_TESTS := tests/scoring tests/response_sim tests/inspections/core tests/test_pinned.py

.PHONY: demo test test-fast lint format install install-dev install-benchmarks pins

demo: install
	QUAKETAG_DATA_DIR="$${QUAKETAG_DATA_DIR:-.demo}" $(BIN)/quaketag demo --port $(PORT)

test: install-dev
	$(TEST_SCRIPTS)
	QUAKETAG_TEST_DATABASE=sqlite $(PYTEST)
	@if $(BIN)/python -m tests.support.services; then \
		echo "The database tests again, on PostgreSQL:"; \
		QUAKETAG_TEST_DATABASE=postgresql $(PYTEST) -m database; \
	else \
		echo "SKIPPED the database tests on PostgreSQL: no server; set QUAKETAG_TEST_POSTGRES_URL"; \
		test -z "$$QUAKETAG_TEST_NO_SKIPS"; \
	fi

test-fast: install-dev
	$(TEST_SCRIPTS)
	QUAKETAG_TEST_DATABASE=sqlite $(PYTEST) $(FAST_TESTS)

lint: install-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/djlint --lint templates
	$(WITH_NODE) prettier --check --log-level warn "**/*.js"
	$(WITH_NODE) eslint --max-warnings 0 .
	$(WITH_NODE) tsc --project tsconfig.scoring.json
	$(WITH_NODE) tsc --project tsconfig.worker.json
	$(WITH_NODE) tsc --project tsconfig.json

format: install-dev
	$(BIN)/ruff format .
	$(WITH_NODE) prettier --write --log-level warn "**/*.js"

install: .venv/product
install-dev: $(NODE_TOOLS)
install-benchmarks: .venv/benchmarks

pins: .venv/uv
	$(BIN)/python -m uv pip compile --quiet pyproject.toml --all-extras --universal \
		--python-version 3.11 --no-header --no-annotate --output-file constraints.txt

.venv/uv:
	@$(PYTHON) -c 'import sys; sys.exit("quaketag needs Python 3.11 or later: make PYTHON=python3.11" if sys.version_info < (3, 11) else 0)'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt uv
	@touch $@

.venv/product: .venv/uv $(SOURCES)
	$(INSTALL) --constraint constraints.txt --reinstall-package quaketag --editable .
	@touch $@

.venv/dev .venv/benchmarks: .venv/product
	$(INSTALL) --constraint constraints.txt --requirements pyproject.toml --extra $(@F)
	@touch $@

# Building the project removes these tools, so one of their own files marks them as installed.
$(NODE_TOOLS): .venv/dev
	$(WITH_NODE) npm install --include=dev --no-package-lock --ignore-scripts --no-audit --no-fund \
		--loglevel=error
	@touch $@
