PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test lint mutants manual benchmark

demo: .venv/.installed
	$(BIN)/tcdsl build specs -o build
	$(BIN)/tcdsl report specs --campaign beispiel -o build
	@echo
	@echo "Open build/site/index.html. The forms are in build/pdf, build/docx and build/xlsx,"
	@echo "and a dossier with made-up results is build/report/beispiel/dossier.pdf."

test: .venv/.test
	$(BIN)/pytest -q -n auto

lint: .venv/.test .venv/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# For one file or folder: make mutants ONLY=tcdsl/bench/states.py
# For a random sample of all: make mutants SAMPLE=500, with SEED=7 to draw the same again
mutants: .venv/.test .venv/.mutants
	$(BIN)/python tests/mutants.py $(if $(SAMPLE),--sample $(SAMPLE)) $(if $(SEED),--seed $(SEED)) $(ONLY)

# Only the main rows, in fewer rounds: make benchmark QUICK=1
# With peers that are installed already, in a folder or on the PATH: make benchmark PEERS=folder
benchmark: .venv/.installed
	$(BIN)/python benchmark/peers.py .benchmark $(if $(QUICK),--quick) $(if $(PEERS),--peers "$(PEERS)")

manual: .venv/.installed
	NO_MKDOCS_2_WARNING=1 $(BIN)/mkdocs build --strict -f site/mkdocs.yml

.venv/.installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install -q -e .
	touch $@

.venv/.test .venv/.lint .venv/.mutants: .venv/.%: .venv/.installed
	$(BIN)/pip install -q -e ".[$*]"
	touch $@
