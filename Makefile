# Run `make help` for the targets.
.DEFAULT_GOAL := help
.DELETE_ON_ERROR:
MAKEFLAGS += --no-print-directory

BIN := node_modules/.bin
MILLRACE := dist/millrace.cjs
INSTALLED := node_modules/.package-lock.json
# The /. keeps the folder search apart from the target search.
SOURCES := $(shell find $(addsuffix /.,scripts cli api pipelines mappers reducers stand-in streaming search report engine algorithms formats lib kernels))
BOOK := .cache/moby-dick
PYTHON_ENV := .cache/python
CLUSTER := scripts/cluster/cluster.sh
NODE_TEST := node --import tsx --test --test-reporter=spec

.PHONY: help build test test-long test-peers test-release test-stress test-browser test-package test-hadoop test-hadoop-local hadoop-start hadoop-env hadoop-stop lint format bench bench-docs demo screenshots clean

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "  make %-18s %s\n", $$1, $$2 }' Makefile
	@echo
	@echo 'A job takes INPUT=path, OUTPUT=folder and OPTIONS=flags, and otherwise runs on a sample in data/:'
	@echo "  make tfidf INPUT=chapters OUTPUT=weights OPTIONS='--top 5'"

# What installing and building print goes to stderr, so that a job's stdout is its result alone.
$(INSTALLED): package.json package-lock.json
	@npm ci --include=dev --ignore-scripts --loglevel=error >&2
	@touch $@

$(MILLRACE): $(INSTALLED) $(SOURCES)
	@$(BIN)/tsx scripts/build/build.ts >&2

build: $(MILLRACE) ## Install the dependencies and build dist/

test: build $(BOOK) ## Run the tests (needs Python 3, bzip2, xz, zstd and zip)
	$(NODE_TEST) --test-concurrency=$$(getconf _NPROCESSORS_ONLN) $$(find test -name '*.test.ts' -not -name '*.long.test.ts' -not -path 'test/peers/*' -not -path 'test/hadoop/*' -not -path 'test/browser/*' -not -path 'test/package/*' -not -path 'test/release/*' -not -path 'test/stress/*' | sort)

test-long: build ## Run the long matrices: every job under many settings, and jobs whose tasks are killed
	$(NODE_TEST) --test-concurrency=2 $$(find test -name '*.long.test.ts' | sort)

test-peers: build $(BOOK) $(PYTHON_ENV)/for-test ## Compare with other libraries, and with the published results in DATASETS= (needs Python)
	$(NODE_TEST) --test-concurrency=2 test/peers/*.test.ts

test-release: build $(BOOK) ## Hold this code to the last release, built from git history (needs the npm registry)
	$(BIN)/tsx test/release/release.ts
	$(NODE_TEST) --test-concurrency=2 test/release/*.test.ts

test-stress: build ## Run the heavy tests: large inputs, 1,000 jobs whose tasks are killed, and damaged files (needs Linux)
	FAULT_RUNS=1000 $(NODE_TEST) --test-concurrency=1 test/stress/*.test.ts test/engine/failures/random-kills.long.test.ts
	MUTATIONS=5000 $(NODE_TEST) --test-concurrency=2 test/formats/*.mutation.test.ts

test-browser: build ## Test the search page and the job report in Chromium (on PATH, or CHROMIUM=)
	$(NODE_TEST) test/browser/*.test.ts

test-package: $(INSTALLED) ## Install the last commit from a tarball and from git, and use it on several versions of Node (needs the npm registry)
	$(NODE_TEST) --test-concurrency=2 test/package/*.test.ts

# These need no cluster. CI runs them on the older Hadoop alone, where the other files try local mode on the newer.
LOCAL_MODE_TESTS := $(wildcard test/hadoop/local-mode*.test.ts) test/hadoop/site.test.ts
# It would disturb the jobs of the others.
NODE_LOSS_TEST := test/hadoop/node-loss.test.ts
CLUSTER_TESTS := $(filter-out $(LOCAL_MODE_TESTS) $(NODE_LOSS_TEST),$(wildcard test/hadoop/*.test.ts))
LOCAL_TESTS ?= $(LOCAL_MODE_TESTS) test/hadoop/formats.test.ts test/hadoop/chains.test.ts

test-hadoop: export MILLRACE_CLUSTER_PROFILE := unkind

test-hadoop: build $(BOOK) ## Run every job on a cluster with the unkind profile, and in local mode on 3.3.6 (needs Linux, a JDK and Maven)
	@trap '$(CLUSTER) stop' EXIT; trap 'exit 130' INT TERM; $(CLUSTER) start && eval "$$($(CLUSTER) env)" && \
	  $(NODE_TEST) --test-concurrency=3 $(CLUSTER_TESTS) && $(NODE_TEST) $(NODE_LOSS_TEST)
	@$(MAKE) test-hadoop-local MILLRACE_HADOOP_VERSION=3.3.6 LOCAL_TESTS='$(LOCAL_MODE_TESTS)'

test-hadoop-local: build ## Run the jobs in Hadoop's local mode; MILLRACE_HADOOP_VERSION= chooses the version
	@home=$$($(CLUSTER) home) && HADOOP_HOME=$$home PATH=$$home/bin:$$PATH HADOOP_CONF_DIR= \
	  $(NODE_TEST) --test-concurrency=3 $(LOCAL_TESTS)

hadoop-start: ## Start HDFS and YARN on loopback; MILLRACE_CLUSTER_PROFILE=unkind gives them awkward settings
	@$(CLUSTER) start

hadoop-env: ## Print the settings that put its hadoop on PATH: eval "$(make -s hadoop-env)"
	@$(CLUSTER) env

hadoop-stop: ## Stop the cluster and delete its data
	@$(CLUSTER) stop

lint: $(INSTALLED) ## Run the linter and the strict type check
	$(BIN)/biome ci --error-on-warnings
	$(BIN)/tsc
	$(BIN)/tsc -p search/page
	$(BIN)/tsc -p kernels

format: $(INSTALLED) ## Format the code
	$(BIN)/biome check --write

bench: build $(BOOK) $(PYTHON_ENV)/for-bench ## Race against peers; ONLY=name runs one; DATASETS= has the FIMI sets (needs Debian, Python and Java)
	@$(BIN)/tsx bench/run.ts $(ONLY)

bench-docs: $(INSTALLED) ## Put the last figures of every race into docs/performance.md
	@$(BIN)/tsx bench/publish.ts

demo: build $(BOOK) ## Show what sets the chapters of Moby-Dick apart, and search the book
	@$(BIN)/tsx scripts/demo/demo.ts $(BOOK)

screenshots: build ## Redraw the README's pictures (needs Chromium)
	@$(BIN)/tsx scripts/demo/screenshots.ts docs/images

clean: hadoop-stop ## Remove what was built and downloaded
	rm -rf dist node_modules .cache

$(BOOK): | $(INSTALLED)
	@$(BIN)/tsx scripts/demo/fetch-book.ts $@ >&2

$(PYTHON_ENV)/for-%: %/peers/requirements.txt
	python3 -m venv $(PYTHON_ENV)
	$(PYTHON_ENV)/bin/pip install --quiet --disable-pip-version-check -r $<
	@touch $@

# Jobs. Paths reach the shell through the environment, so spaces, quotes and $ in them stay text.
override INPUT := $(value INPUT)
override OUTPUT := $(value OUTPUT)
export INPUT OUTPUT
run-job = @$(MILLRACE) $@ $(OPTIONS) $${OUTPUT:+"--output=$$OUTPUT"} -- "$${INPUT:-$(1)}"

.PHONY: wordcount tf df tfidf similar sort index search links pagerank itemsets rules

wordcount: build ## Count each word
	$(call run-job,data/mill)

tf: build ## Count each term in each document
	$(call run-job,data/mill)

df: build ## Count the documents that hold each term
	$(call run-job,data/mill)

tfidf: build ## Weigh each term in each document
	$(call run-job,data/mill)

similar: OPTIONS ?= --top 3

similar: build ## Find each document's nearest others
	$(call run-job,data/mill)

sort: build ## Sort lines as bytes
	$(call run-job,data/sayings.txt)

links: build ## List the links among HTML and Markdown files
	$(call run-job,docs)

pagerank: build ## Rank the nodes of a graph
	$(call run-job,data/mill-parts.tsv)

itemsets rules: OPTIONS ?= --min-support 25%

itemsets: build ## Find the sets of items that many baskets hold
	$(call run-job,data/orders.csv)

rules: build ## Find which items come with which others
	$(call run-job,data/orders.csv)

SAMPLE_INDEX := .cache/sample.index
override QUERY := $(value QUERY)
export QUERY

index: build ## Build a search index
	@$(MILLRACE) index $(OPTIONS) $(if $(value OUTPUT),,--overwrite) "--output=$${OUTPUT:-$(SAMPLE_INDEX)}" -- "$${INPUT:-data/mill}"

search: build ## Search the index INPUT= for QUERY=
	@$(MILLRACE) search $(OPTIONS) $(if $(value INPUT),-- "$$INPUT",--corpus data/mill --) "$${QUERY:-water wheel}"
