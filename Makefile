PYTHON ?= python3
REPLICATIONS ?= 100000
BIN := .venv/bin
INSTALLED := .venv/installed
OLDEST := .venv/oldest
TABLES := 1 2 3 4 5

.PHONY: tables install test test-slow test-full test-slurm test-faults test-windows test-oldest
.PHONY: lint docs refresh bench results atlas record-release

tables: $(INSTALLED)  ## Print Perron's Tables I-V
	@$(BIN)/cvsim run $(TABLES:%=configs/perron-table-%.yaml) --replications $(REPLICATIONS)

install: $(INSTALLED)

$(INSTALLED): pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit("cvsim needs Python 3.11 or later: make PYTHON=..." if sys.version_info < (3, 11) else 0)'
	@echo "Installing into .venv" >&2
	@test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	@$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[dev,remote]' >&2
	@touch $@

test: $(INSTALLED)
	$(BIN)/pytest --numprocesses 2 --dist loadfile

test-slow: $(INSTALLED)  ## The tests that start processes, take many draws or try every option
	$(BIN)/pytest -m slow --numprocesses 2 --dist worksteal

test-full: $(INSTALLED)  ## The longest simulations
	$(BIN)/pytest -m full --numprocesses 2 --dist worksteal

# These two mostly wait, so several run at once. They need root, and Debian's packages: see .ci/run.
test-slurm: $(INSTALLED)  ## Real SLURMs, of one node and of four hosts
	$(BIN)/pytest -m slurm --numprocesses 4 --dist worksteal tests/slurm

test-faults: $(INSTALLED)  ## Killed nodes and long outages, in each mode
	$(BIN)/pytest -m faults --numprocesses 6 --dist worksteal tests/slurm

test-windows: $(INSTALLED) .venv/wine/python  ## Windows' Python, under Wine
	$(BIN)/pytest -m windows tests/windows

.venv/wine/python: $(INSTALLED) tests/windows/make-wine-python
	tests/windows/make-wine-python .venv/wine $(BIN)/python

OLDEST_TESTS ?= tests/engine tests/store tests/cli tests/readers/test_formats.py tests/released
test-oldest: $(OLDEST)/installed  ## The oldest versions that pyproject.toml allows
	$(OLDEST)/bin/pytest -m 'not (full or slurm or faults or windows)' \
	    --numprocesses 2 --dist loadfile $(OLDEST_TESTS)

$(OLDEST)/installed: pyproject.toml tools/oldest.py
	$(PYTHON) -m venv --clear $(OLDEST)
	$(PYTHON) tools/oldest.py > $(OLDEST)/constraints.txt
	$(OLDEST)/bin/pip install --quiet --constraint $(OLDEST)/constraints.txt --editable '.[dev,remote]'
	@touch $@

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: $(INSTALLED)  ## The manual as a site, in site/. Any warning is an error
	@$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[docs]' >&2
	$(BIN)/sphinx-build --quiet --fresh-env --fail-on-warning --doctree-dir .venv/doctrees docs site

refresh: $(INSTALLED)  ## Rewrite the type stub, the schema and the reference page
	$(BIN)/python tools/refresh.py

bench: $(INSTALLED)  ## On an idle machine. ONLY=kernels runs one part
	@$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[bench]' >&2
	$(BIN)/python -m benchmarks $(ONLY)

results: REPLICATIONS = 1000000
results: tables  ## Rewrite results/*.md and results/*.csv
	for table in $(TABLES:%=results/perron-table-%); do \
	    $(BIN)/cvsim table $$table.zarr --format markdown --errors --digits 3 > $$table.md && \
	    $(BIN)/cvsim table $$table.zarr --format csv > $$table.csv || exit 1; \
	done

atlas: $(INSTALLED)  ## Simulate, fit and replace the atlas. It resumes. TEST=adf remakes one file
	$(BIN)/cvsim atlas --output cvsim/data/atlas $(if $(TEST),--test $(TEST))

record-release: $(INSTALLED)  ## Record what COMMIT returns, for the tests to replay
	release=$$(mktemp -d) && git archive $(COMMIT) cvsim configs | tar -x -C $$release && \
	    PYTHONPATH=$$release:tests $(BIN)/python -P -m released.record $(COMMIT); \
	    status=$$?; rm -r $$release; exit $$status
