# The first Python of 3.11 or later that is found. Name another with `make run PYTHON=...`.
PYTHON ?= $(shell for each in python3 python3.13 python3.12 python3.11 python; do \
	$$each -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null && echo $$each && break; done)
TASK = $(or $(PYTHON),$(error dagviz needs Python 3.11 or later)) tasks.py
BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
BIOME := npx --yes @biomejs/biome@2.6.11
TSC := npx --yes --package typescript@5.9.3 tsc

.PHONY: run test test-slow walk test-lowest test-lowest-streamlit test-firefox test-windows lint bench picture dev

run:
	$(TASK) run $(ARGS)

test:
	$(TASK) test $(ARGS)

test-slow: build/ontobio
	$(TASK) test -m slow

# GO's own checker of a GAF. Its declared dependencies would hold ours back, so it gets only those that its parser imports.
build/ontobio: | dev
	$(BIN)/python -m pip install --quiet --no-deps --target $@ ontobio==2.9.12 prefixcommons bidict dacite yamldown pysolr \
		SPARQLWrapper diskcache 'marshmallow<4' jsobject jsonpickle chardet

walk:
	$(TASK) test -n 0 -m walk -s tests/ui/browser

test-lowest: dev
	$(BIN)/python -m pip install --quiet uv
	$(BIN)/uv venv --quiet --clear --python $(BIN)/python build/lowest
	$(BIN)/uv pip install --quiet --python build/lowest --resolution lowest-direct -e '.[test]' 'pip>=23'
	$(BIN:.venv/%=build/lowest/%)/python -m pytest -n 3 --dist loadgroup $(ARGS)

# The app's tests on the lowest Streamlit that pyproject.toml allows. It goes in front of the one in .venv.
# Outside a folder called site-packages, Streamlit takes itself for a developer's checkout.
LOWEST_STREAMLIT = $(shell sed -n 's/.*"streamlit>=\([0-9.]*\).*/\1/p' pyproject.toml)
test-lowest-streamlit: dev
	$(BIN)/python -m pip install --quiet --no-deps --upgrade --target build/streamlit/site-packages 'streamlit==$(LOWEST_STREAMLIT)'
	PYTHONPATH="$(CURDIR)/build/streamlit/site-packages" $(TASK) test tests/ui $(ARGS)

# These two run on Linux, outside CI. They need micromamba, and the second needs Debian's packages wine and wine64.
JOURNEY := PATH="$(CURDIR)/build/firefox/bin:$$PATH" PYTHONPATH=build/selenium $(BIN)/python -m tests.platforms.journey
WINE := "$(CURDIR)/tests/platforms/windows-python"

test-firefox: build/firefox
	$(JOURNEY)
	$(JOURNEY:journey=picture)
	$(JOURNEY:journey=embedded)

# Wine's desktop keeps the pipes of the process that first needs it, so a test would wait for ever if that were its child.
test-windows: build/firefox build/windows
	$(WINE) -c 'import ctypes, pytest; ctypes.windll.user32.GetDesktopWindow(); raise SystemExit(pytest.main())' \
		-p no:cacheprovider tests/projects tests/test_stored.py tests/formats/test_forms.py \
		tests/formats/test_score_files.py tests/formats/test_ontology_files.py
	$(JOURNEY) $(WINE) -m dagviz

build/firefox: | dev
	$(BIN)/python -m pip install --quiet --target build/selenium selenium
	micromamba create --quiet --yes --prefix "$(CURDIR)/$@" --channel conda-forge firefox geckodriver

# Python 3.12 crashes in Wine 8.
build/windows: | dev
	micromamba create --quiet --yes --prefix "$(CURDIR)/$@" --channel conda-forge --platform win-64 python=3.11
	$(BIN)/python -m pip install --quiet uv
	$(BIN)/uv pip install --quiet --python-platform windows --python-version 3.11 --only-binary :all: \
		--python $(BIN)/python --target $@/Lib/site-packages -r pyproject.toml pytest hypothesis obonet

lint: dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo
	$(BIOME) ci --error-on-warnings
	$(TSC) --project dagviz/web

bench: dev
	for each in speed calls reading comparing browser picture course whole classroom scale; do \
		$(BIN)/python -m benchmarks.$$each || exit; done
	$(BIN)/python -m pytest -m classroom

picture: dev
	$(BIN)/python -m docs.glossary
	$(BIN)/python -m docs.picture

dev:
	$(TASK) install dev
