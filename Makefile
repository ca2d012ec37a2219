PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/pip install --quiet --constraint constraints.txt --editable
export WAVEPORTAL_DATA_DIR ?= $(CURDIR)/data

.PHONY: run test lint bench

run: .venv/.product
	$(BIN)/waveportal serve --demo $(if $(PORT),--port $(PORT))

test: .venv/.tools
	$(BIN)/pytest

lint: .venv/.tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/.tools
	$(BIN)/python -m tests.benchmarks $(ONLY)

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/.product: pyproject.toml constraints.txt | $(BIN)/pip
	@echo "Installing Wave Portal into .venv"
	$(INSTALL) .
	touch $@

.venv/.tools: pyproject.toml constraints.txt | $(BIN)/pip
	@echo "Installing Wave Portal, its test tools and its peers into .venv"
	$(INSTALL) ".[test,lint,peers]"
	touch $@
