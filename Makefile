PYTHON ?= python3
BIN := .venv/bin

.PHONY: run serve test test-all lint

run: .venv/installed
	@$(BIN)/harvestfit run

serve: .venv/installed
	@$(BIN)/harvestfit serve

test: .venv/installed
	$(BIN)/pytest -n auto --dist loadgroup -m "not slow"

test-all: .venv/installed
	$(BIN)/pytest -n auto --dist loadgroup

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

.venv/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --constraint constraints.txt --editable ".[dev]"
	$(BIN)/python -m compileall -q harvestfit
	@touch $@
