PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.installed

# The matrices are small, so threads only add noise to timings and to the last digits.
export OMP_NUM_THREADS := 1
export OPENBLAS_NUM_THREADS := 1

.PHONY: book test lab refresh lint test-site test-wheel bench lock

book: $(READY)  ## Execute the chapters and build the site into _build/html
	$(BIN)/ratebook build

test: $(READY)  ## Run the tests, and compare every stored output with a fresh one
	$(BIN)/pytest -n 2 --dist loadgroup -m "not browser and not wheel"

lab: $(READY)  ## Open the chapters in JupyterLab
	$(BIN)/jupyter lab book

refresh: $(READY)  ## Rewrite the chapters' stored outputs
	$(BIN)/python -m analysis.publishing.refresh $(CHAPTERS)

lint: $(READY)  ## Check style, types and the direction of imports
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo

test-site: $(READY)  ## Drive the built site in Chromium
	$(BIN)/pytest -n 2 tests/site -m browser

test-wheel: $(READY)  ## Install the package in a new environment, and build the book with it
	$(BIN)/pytest tests/install -m wheel

bench: $(READY)  ## Measure the engines beside their peers
	$(BIN)/python -m benchmarks $(ONLY)

lock: $(READY)  ## Pin the dependencies anew after a change to pyproject.toml
	$(BIN)/uv pip compile --quiet --universal --python-version 3.11 --all-extras \
		--no-header --no-annotate pyproject.toml --output-file requirements.lock

$(READY): requirements.lock pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "ratebook needs Python 3.11 or newer: try make PYTHON=python3.12")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check --constraint requirements.lock uv
	$(BIN)/uv pip install --quiet --python .venv --compile-bytecode --requirement requirements.lock --editable .
	$(BIN)/python -m compileall -q analysis
	touch $@
