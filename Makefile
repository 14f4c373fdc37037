PYTHON ?= python3
REPLICATIONS ?= 100000
BIN := .venv/bin
INSTALLED := .venv/installed
TABLES := 1 2 3 4 5

.PHONY: tables install test test-slow test-slurm lint refresh bench results atlas record-release

tables: $(INSTALLED)  ## Print Perron's Tables I-V
	@$(BIN)/cvsim run $(TABLES:%=configs/perron-table-%.yaml) --replications $(REPLICATIONS)

install: $(INSTALLED)

$(INSTALLED): pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit("cvsim needs Python 3.11 or later: make PYTHON=..." if sys.version_info < (3, 11) else 0)'
	@echo "Installing into .venv" >&2
	@test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	@$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[dev]' >&2
	@touch $@

test: $(INSTALLED)
	$(BIN)/pytest --numprocesses 2 --dist loadfile

test-slow: $(INSTALLED)  ## Full-size accuracy checks, and killed runs
	$(BIN)/pytest -m slow --numprocesses 2 tests/contract
	$(BIN)/pytest -m slow --ignore tests/contract

test-slurm: $(INSTALLED)  ## Needs Debian's slurmctld, slurmd, slurm-client and munge
	tests/slurm/with-slurm $(BIN)/pytest -m slurm

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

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

atlas: $(INSTALLED)  ## Simulate, fit and replace the shipped atlas. The same command resumes
	$(BIN)/cvsim atlas --output cvsim/data/atlas.npz

record-release: $(INSTALLED)  ## Record what COMMIT returns, for the tests to replay
	release=$$(mktemp -d) && git archive $(COMMIT) cvsim configs | tar -x -C $$release && \
	    PYTHONPATH=$$release:tests $(BIN)/python -P -m released.record $(COMMIT); \
	    status=$$?; rm -r $$release; exit $$status
