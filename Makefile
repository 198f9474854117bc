# docs/development.md describes the targets.

export CGO_ENABLED := 0

MODULE    := github.com/greenfront/greenfront
VERSION   ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo unknown)
LDFLAGS   := -X $(MODULE).version=$(VERSION)
PLATFORMS ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64
BENCH     ?= .
CBCBOX    ?= 2.937

LINTER_VERSION := v2.15.0
LINTER         := .tools/golangci-lint-$(LINTER_VERSION)/golangci-lint
VENV           := .tools/venv/bin

# Tests run in their package's folder, so they need an absolute path.
WITH_DATA = test -n "$(DATA)" || { echo "name the public data: make $@ DATA=path" >&2; exit 2; }; \
	DATA=$$(cd "$(DATA)" >/dev/null && pwd) && export DATA &&

.PHONY: build setup demo test test-cbcbox lint conformance interop python bench dist clean

build:
	go build -ldflags "$(LDFLAGS)" -o bin/greenfront ./cmd/greenfront

setup: build
	scripts/packages.sh pip cbc lp_solve
	bin/greenfront solvers install highs

demo: setup
	bin/greenfront front testdata/workshop.json --method epsilon
	bin/greenfront front testdata/workshop.json --method smartpool

test: setup
	go test ./...

# CBC's development branch has another log and other options than its releases.
test-cbcbox: .tools/cbcbox-$(CBCBOX)/.installed
	CI=true GREENFRONT_CBC="$(CURDIR)/$(<D)/bin/cbc" go test -count=1 ./solver -skip '/^(highs|lpsolve)$$'

lint: $(LINTER) $(VENV)/.installed
	go vet -tags conformance ./...
	$(LINTER) run
	$(VENV)/ruff check .
	$(VENV)/ruff format --check .
	$(VENV)/mypy

conformance: setup
	$(WITH_DATA) ALL=$(ALL) go test -tags conformance -count=1 $(if $(ALL),-timeout 0) ./conformance

interop: setup $(VENV)/.installed
	scripts/packages.sh glpsol
	$(if $(DATA),$(WITH_DATA)) GREENFRONT="$(CURDIR)/bin/greenfront" $(VENV)/pytest interop

python: build $(VENV)/.installed
	GREENFRONT="$(CURDIR)/bin/greenfront" PYTHONPATH="$(CURDIR)/python" PATH="$(CURDIR)/$(VENV):$$PATH" pytest python/tests

bench: setup
	$(WITH_DATA) go test -p 1 ./benchmarks ./cmd/greenfront/internal/report -run '^$$' -bench '$(value BENCH)' -benchtime=1x -timeout 0

dist: build
	scripts/packages.sh pip
	scripts/dist.sh "$(VERSION)" "$(LDFLAGS)" $(PLATFORMS)

clean:
	rm -rf bin dist .tools

$(LINTER):
	GOBIN="$(CURDIR)/$(@D)" go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINTER_VERSION)

$(VENV)/.installed: interop/requirements.txt
	scripts/packages.sh venv
	python3 -m venv .tools/venv
	$(VENV)/pip install --quiet -r $<
	touch $@

.tools/cbcbox-%/.installed:
	scripts/packages.sh venv
	python3 -m venv $(@D)
	$(@D)/bin/pip install --quiet --no-deps --only-binary :all: cbcbox==$*
	touch $@
