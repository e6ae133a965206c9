PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test lint bench docs web serve lint-web test-web clean

run: .venv/.run
	@$(BIN)/cflang -i examples/welcome.cfl

test: .venv/.test
	$(BIN)/python -m pytest -q -n auto

lint: .venv/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict cflang
	$(BIN)/lint-imports

bench: .venv/.bench
	$(BIN)/python -m benchmarks $(ONLY)

docs: .venv/.run
	$(BIN)/python -m docs.generate

web: web/build/engine
	cd web && npm run -s build

serve: web
	cd web && npm run -s serve

lint-web: web/node_modules/.installed
	cd web && npm run -s lint

test-web: web .venv/.run
	cd web && npm run -s test -- $(ONLY)

clean:
	rm -rf web/node_modules web/build web/dist
	rm -rf .venv build dist .hypothesis .mypy_cache .pytest_cache .ruff_cache .import_linter_cache

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "cflang needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/.run: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q --disable-pip-version-check -e .
	@$(BIN)/python -m compileall -q cflang
	@touch $@

# One stamp for each extra in pyproject.toml.
.venv/.%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q --disable-pip-version-check -e '.[$*]'
	@touch $@

web/node_modules/.installed: web/package.json web/package-lock.json
	cd web && npm ci --loglevel=error
	@touch $@

web/build/wheels: web/requirements.txt | $(BIN)/python
	rm -rf $@
	$(BIN)/python -m pip install -q --disable-pip-version-check --no-deps --no-compile --only-binary :all: \
		--platform pyemscripten_2026_0_wasm32 --target $@ -r $<

# The folders are in the list so that a file which is removed counts as a change.
PACKED = $(shell find cflang grammars examples web/tools -name __pycache__ -prune -o -print)

web/build/engine: web/node_modules/.installed web/build/wheels $(PACKED)
	cd web && npm run -s pack-engine
