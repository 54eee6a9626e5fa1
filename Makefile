PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test lint lint-js wheel bench

run: .venv/.app
	$(BIN)/streamlit run app.py

test: .venv/.dev
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -n 2 --dist loadfile

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# The only target that needs Node. tsconfig.json lists the files that it checks.
lint-js: node_modules/.package-lock.json
	npm run --silent lint

node_modules/.package-lock.json: package-lock.json
	npm ci --no-audit --no-fund

# The peers have an environment of their own, so that the app never depends on them.
bench: .venv-bench/.ready
	.venv-bench/bin/python -m benchmarks $(ONLY)

.venv-bench/.ready: pyproject.toml benchmarks/requirements.txt
	$(PYTHON) -m venv .venv-bench
	.venv-bench/bin/python -m pip install --quiet -r benchmarks/requirements.txt
	touch $@

wheel: .venv/.dev
	$(BIN)/pytest tests/browser/check_wheel.py

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.app: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet -r requirements.txt
	touch $@

.venv/.dev: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet -e ".[dev]"
	touch $@ .venv/.app
