PORT ?= 8000
SEEDS ?= 1-200
LENGTH ?= 1
BIN := .venv/bin
READY := .venv/.installed

# Container images often set it, and then every process that a test starts compiles the portal afresh.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test simulate faults bench lint format messages schema release lock

demo: $(READY)  ## Serve a made-up market
	@$(BIN)/portal demo --port $(PORT)

test: $(READY)  ## Run the tests
	$(BIN)/pytest -m "not faults" --numprocesses auto --maxprocesses 4 --dist worksteal

simulate: $(READY)  ## Play many simulated markets, and check their money
	SIMULATE_SEEDS="$(SEEDS)" SIMULATE_LENGTH=$(LENGTH) $(BIN)/pytest --quiet --capture=no tests/simulation

faults: $(READY)  ## Kill real servers, workers and a PostgreSQL, and see what survives
	$(BIN)/pytest -m faults

bench: $(READY) .venv-assume/.installed  ## Measure the targets for speed
	$(BIN)/python -m benchmarks.formulas
	$(BIN)/python -m benchmarks.bids
	$(BIN)/python -m benchmarks.settlement
	$(BIN)/python -m benchmarks.month_end
	$(BIN)/python -m benchmarks.exports
	$(BIN)/python -m benchmarks.national
	$(BIN)/python -m benchmarks.concurrent_bids
	$(BIN)/python -m benchmarks.bid_wait
	$(BIN)/python -m benchmarks.rr_hard
	$(BIN)/python -m benchmarks.rr_auction --assume .venv-assume/bin/python

lint: $(READY)  ## Check style, types and layers
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

format: $(READY)
	$(BIN)/ruff check --fix --select I .
	$(BIN)/ruff format .

messages: $(READY)  ## Bring the catalogues in i18n/ up to date with the code
	$(BIN)/python scripts/messages.py

schema: $(READY)  ## Write schema.graphql
	$(BIN)/portal schema > schema.graphql

release: $(READY)  ## Record the latest commit as a release that later ones must honour
	$(BIN)/pytest tests/release
	$(BIN)/python scripts/release.py

lock: $(READY)  ## Pin the dependencies of pyproject.toml
	$(BIN)/uv pip compile --quiet --universal --python-version 3.11 --extra dev --no-header --no-annotate \
		--output-file requirements.lock pyproject.toml

$(READY): pyproject.toml requirements.lock
	@sh scripts/create-environment
	@touch $@

# What the RR auction is measured against. It has an environment of its own.
.venv-assume/.installed: | $(READY)
	$(BIN)/python -m venv .venv-assume
	.venv-assume/bin/pip install --quiet assume-framework==0.6.0
	@touch $@
