# Every target sets up what it needs, in $(VENV).
PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin
PIP = $(BIN)/python -m pip install --quiet --no-compile --constraint constraints.txt
# Pip would do this on one core, and also for the parts that no job imports.
BYTECODE = $(BIN)/python -m compileall -qq -j 0 -x '/(tests|Cython|setuptools|distutils|pygments|physics|stats|signal|autolev|v1|fontTools)/' $(VENV)/lib || true
COMPILE = $(BIN)/python setup.py --quiet build_ext --inplace
COMPILED = $(wildcard generated/*.pyx gbssn/numerics/compiled/*.pyx gbssn/numerics/compiled/*.px[di] gbssn/numerics/compiled/*.h gbssn/kernels/*.h) gbssn/kernels/flags.py

.PHONY: run test test-slow test-floors codegen install docs site gallery lint check-generated verify bench clean

run: install
	$(BIN)/python -m gbssn.evolve $(ARGS)

test: install $(VENV)/.dev
	$(BIN)/python -m pytest -n 2 --dist worksteal $(ARGS)

# The tests that take too long for every change. `make verify` runs them too.
test-slow: install $(VENV)/.dev
	$(BIN)/python -m pytest -n 2 --dist worksteal -m slow

# The same tests on the oldest versions that pyproject.toml allows, in a copy of the checkout.
test-floors:
	PYTHON=$(PYTHON) .ci/check-floors $(ARGS)

# The installation comes second, since it compiles what is emitted.
codegen: $(VENV)/.sympy
	$(BIN)/python -m codegen
	@$(MAKE) --no-print-directory install

install: $(VENV)/.compiled
	@$(BIN)/python -m compileall -qq gbssn codegen generated || true

docs: install
	$(BIN)/python -m gbssn.parameters.page docs/parameters.md

site: install
	$(PIP) mkdocs "mkdocstrings[python]"
	$(BIN)/python docs/gather.py build/manual
	$(BIN)/mkdocs build --strict --quiet
	@echo "The manual is in build/site/index.html"

gallery: install
	$(BIN)/python -m verification.gallery

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

check-generated: $(VENV)/.sympy
	@fresh=$$(mktemp -d) && trap 'rm -r "$$fresh"' EXIT && $(BIN)/python -m codegen "$$fresh" >/dev/null \
	&& diff -ru -x '*.so' -x __pycache__ generated "$$fresh/generated" \
	&& diff -u docs/equations.md "$$fresh/docs/equations.md" && echo "generated/ is up to date"

verify: install $(if $(ARGS),,test-slow)
	$(BIN)/python -m verification $(ARGS)

bench: install
	$(BIN)/python -m benchmarks $(ARGS)

clean:
	rm -rf $(VENV) build *.egg-info generated/*.so gbssn/numerics/compiled/*.so

$(VENV)/.tools: constraints.txt
	$(PYTHON) -m venv $(VENV)
	$(PIP) "setuptools>=77" "Cython>=3.1"
	@touch $@

$(VENV)/.sympy: $(VENV)/.tools
	$(PIP) sympy numpy
	@$(BYTECODE)
	@touch $@

$(VENV)/.installed: $(VENV)/.tools pyproject.toml
	@echo "Installing gbssn and compiling its kernels (about half a minute)..."
	@$(COMPILE) & compiling=$$!; \
	GBSSN_COMPILED_APART=1 $(PIP) --no-build-isolation --editable . && { $(BYTECODE); }; \
	status=$$?; wait $$compiling && exit $$status
	@touch $(VENV)/.sympy $@ $(VENV)/.compiled

$(VENV)/.compiled: $(VENV)/.installed $(COMPILED)
	@if [ -n "$$(find $^ -newer $@)" ] || [ ! -e $@ ]; then $(COMPILE); fi
	@touch $@

$(VENV)/.dev: $(VENV)/.installed
	$(PIP) $$($(BIN)/python -c "import tomllib; extras = tomllib.load(open('pyproject.toml', 'rb'))['project']['optional-dependencies']; print(*extras['cluster'], *extras['dev'][1:])")
	@$(BYTECODE)
	@touch $@
