# Every target makes the environment first. To use one of your own: make test VENV=/its/folder
VENV ?= .venv
# Each name is tried, since one on PATH may be a version manager's stub that runs nothing.
IS_RECENT := -c 'import sys; sys.exit(sys.version_info < (3, 11))'
PYTHON ?= $(shell for name in python3 python3.13 python3.12 python3.11; do \
	$$name $(IS_RECENT) 2>/dev/null && echo $$name && exit; done; echo python3)
# The version that the tests and the figures are made with.
TORCH ?= torch==2.13.0
BIN := $(VENV)/bin
INSTALLED := $(VENV)/.installed
INSTALLED_DEV := $(VENV)/.installed-dev
INSTALLED_ENCODER := $(VENV)/.installed-encoder
# Where the tests look for Hadoop and Azurite.
SERVERS := $(or $(XPROJ_SERVERS),$(VENV)/servers)

.NOTPARALLEL:  # two installs would share one environment
.PHONY: demo test test-slow test-all lint generated wheel installs archive java servers

demo: java $(INSTALLED)  ## raw text in, a parser out, on a small sample
	$(BIN)/xproj demo --out out/demo

test: java $(INSTALLED_DEV)  ## the quick suite: real Spark, and no torch
	$(BIN)/pytest -m 'not slow'

test-slow: java servers $(INSTALLED_ENCODER)  ## the rest: clusters, faults, the encoder and real corpora
	$(BIN)/pytest -m slow

test-all: test test-slow

lint: $(INSTALLED_DEV)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

generated: $(INSTALLED)  ## schemas/ and the generated reference, from the code
	$(BIN)/python scripts/generate.py

wheel: $(INSTALLED_DEV)
	$(BIN)/python -m build --wheel

installs: java wheel  ## the wheel and the git URL, with each extra, outside the checkout
	PYTHON=$(PYTHON) TORCH='$(TORCH)' sh scripts/check_installs.sh \
		"file://$(CURDIR)/$$(ls -t dist/*.whl | head -1)" "git+file://localhost$(CURDIR)"

archive: $(INSTALLED)  ## the executors' environment; see docs/how-to/cluster.md
	for extra in $(EXTRAS); do $(BIN)/pip install --quiet --editable ".[$$extra]" || exit; done
	$(BIN)/python scripts/pack_environment.py dist/xproj-environment.tar.gz $(EXTRAS)

java:
	@sh scripts/ensure_java.sh

servers: | $(BIN)/pip  ## Hadoop and Azure's emulator, for the slow tests
	@sh scripts/install_servers.sh $(SERVERS)

$(BIN)/pip:
	@$(PYTHON) $(IS_RECENT) || \
		{ echo "xproj needs Python 3.11 or later: make PYTHON=/path/to/python3.11" >&2; exit 1; }
	$(PYTHON) -m venv $(VENV)

$(INSTALLED): pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	@touch $@

$(INSTALLED_DEV): pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[dev]'
	@touch $(INSTALLED) $@

$(INSTALLED_ENCODER): $(INSTALLED_DEV)
	$(BIN)/pip install --quiet --disable-pip-version-check '$(TORCH)' --editable '.[dev,encoder]'
	@touch $@
