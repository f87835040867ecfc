PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --constraint constraints.txt --editable

.PHONY: serve test test-slow lint bench puzzles

serve: .venv/.serve
	$(BIN)/batchcolor serve $(ARGS)

test: .venv/.dev
	$(BIN)/pytest --numprocesses 3 --dist worksteal -m 'not slow $(ONLY)' $(ARGS)

test-slow: .venv/.dev
	$(BIN)/pytest --numprocesses 2 --dist worksteal --timeout 900 -m 'slow $(ONLY)' $(ARGS)

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/.bench
	$(BIN)/python -m benchmarks $(ARGS)

SOLVE := $(BIN)/batchcolor solve --seconds 600 --strategy adversaries/puzzles

puzzles: .venv/.serve
	$(SOLVE)/forest-8.json --class forest --batches 2 --colors 4
	$(SOLVE)/bipartite-7.json --class bipartite --batches 2 --colors 4
	$(SOLVE)/interval-8.json --class interval --optimum 2 --batches 3 --colors 4
	$(SOLVE)/any-7.json --class any --optimum 3 --batches 2 --colors 5
	$(SOLVE)/bipartite-18.json --class bipartite --batches 3 --colors 6
	$(SOLVE)/forest-32.json --class forest --batches 3 --colors 6

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.serve: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) .
	touch $@

.venv/.dev .venv/.bench: .venv/.%: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) '.[$*]'
	touch $@
