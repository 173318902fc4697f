PYTHON ?= python3
BIN := .venv/bin

.PHONY: build test lint lint-python lint-sql

build: .venv/installed
	$(BIN)/dbt build $(if $(STUDY),--vars '{study: "$(STUDY)"}')

test: .venv/installed
	$(BIN)/pytest --numprocesses 2 --dist loadgroup --no-loadscope-reorder --durations 10

lint: lint-python lint-sql

lint-python: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

lint-sql: .venv/installed
	$(BIN)/sqlfluff lint --processes 2 models macros tests/data src/tractwise

.venv/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[dev]'
	touch $@
