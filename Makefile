PYTHON ?= python3
PORT ?= 8000
JOBS ?= auto
BIN := .venv/bin
INSTALL := $(BIN)/python -m uv pip install --quiet --compile-bytecode --python .venv
SOURCES := pyproject.toml constraints.txt package.json $(wildcard locale/*/LC_MESSAGES/*.po)
PYTEST := $(BIN)/pytest -q -n $(JOBS) --maxprocesses 4 --dist worksteal

.PHONY: demo test lint install install-dev install-benchmarks pins

demo: install
	QUAKETAG_DATA_DIR="$${QUAKETAG_DATA_DIR:-.demo}" $(BIN)/quaketag demo --port $(PORT)

test: install-dev
	QUAKETAG_TEST_DATABASE=sqlite $(PYTEST)
	@if $(BIN)/python -m tests.support.services; then \
		echo "The database tests again, on PostgreSQL:"; \
		QUAKETAG_TEST_DATABASE=postgresql $(PYTEST) -m database; \
	else \
		echo "SKIPPED the database tests on PostgreSQL: no server; set QUAKETAG_TEST_POSTGRES_URL"; \
		test -z "$$QUAKETAG_TEST_NO_SKIPS"; \
	fi

lint: install-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

install: .venv/product
install-dev: .venv/dev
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
