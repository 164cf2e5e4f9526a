# Each target first installs whatever it lacks. Everything that is built goes into build/.

VERSION := $(shell sed -n 's/^Version: //p' DESCRIPTION)
TARBALL := build/mixcom_$(VERSION).tar.gz
ENGINE = MIXCOM_ENGINE="$(CURDIR)/build/libmixcom.a"
CARGO = cd src/rust && cargo

export PATH := $(PATH):$(HOME)/.cargo/bin
export R_LIBS := $(CURDIR)/build/library$(if $(R_LIBS),:$(R_LIBS))
export MIXCOM_DATA ?= $(CURDIR)/../shared/data
export FILE K QUICK
# Not in DESCRIPTION: with recent versions of ps, testthat can fail as it stops its workers.
export TESTTHAT_PARALLEL ?= true
# R's own make and cargo must not try to join this one's parallel jobs.
unexport MAKEFLAGS MFLAGS

.PHONY: demo test quick test-tools test-rust test-engine check check-current lint install dist stage document vignettes bench paper clean

## demo: fit two example networks, or your own with FILE=edges.tsv
demo: install
	@Rscript tools/demo.R

## test: all tests, lints and R CMD check
test:
	@sh tools/setup.sh engine
	$(MAKE) -j2 stage test-tools
	$(MAKE) -j2 --old-file=stage --old-file=test-tools check lint test-rust test-engine

## quick: the R and Rust tests alone, on a build that is quick to repeat
quick:
	@sh tools/setup.sh test
	@sh tools/quick.sh $(ONLY)

test-tools:
	@sh tools/setup.sh test

test-rust:
	@sh tools/setup.sh engine
	$(CARGO) fmt --all --check
	$(CARGO) check --locked --workspace
	$(CARGO) clippy --locked --workspace --all-targets -- -D warnings
	$(CARGO) test --locked --package mixcom-core --lib

# The tests of whole fits need an optimised engine, so they and the examples use the tarball's.
test-engine: dist
	mv build/stage/target build/stage/mixcom/src/rust/target
	cd build/stage/mixcom/src && \
	  for tests in "--test fit" "--doc"; do \
	    sh build-rust.sh "$$(rustc -vV | sed -n 's/^host: //p')" test --workspace $$tests || exit 1; done

check: dist
	@$(ENGINE) sh tools/check.sh $(TARBALL)

## check-current: R CMD check on the newest R, and a type check for Windows. It needs micromamba.
check-current: dist
	@sh tools/check-current.sh $(TARBALL)

# lintr finds the package's own functions in an installed copy.
lint: stage test-tools
	rm -rf build/lint && mkdir -p build/lint/source
	cd build/stage/mixcom && cp -R DESCRIPTION NAMESPACE R configure data inst src tools ../../lint/source
	$(ENGINE) R CMD INSTALL --library=build/lint --no-byte-compile --no-docs build/lint/source \
	  >build/lint.log 2>&1 || { cat build/lint.log >&2; exit 1; }
	R_LIBS="$(CURDIR)/build/lint:$$R_LIBS" Rscript tools/lint.R

## install: install into build/library
install:
	@sh tools/setup.sh run
	@sh tools/install.sh

## dist: the source tarball, with the crates vendored
dist: stage test-tools
	cd build && $(ENGINE) R CMD build stage/mixcom

stage:
	@sh tools/setup.sh engine
	@sh tools/stage.sh

## document: write man/, NAMESPACE and inst/AUTHORS
document:
	@sh tools/setup.sh document
	Rscript -e 'roxygen2::roxygenise()'
	Rscript tools/authors.R

## vignettes: run the GO, complexes, screens and expression vignettes again, on the data in MIXCOM_DATA
vignettes: install
	@sh tools/setup.sh test
	cd vignettes && for name in $(or $(ONLY),go-enrichment complexes screens expression); do \
	  Rscript -e "knitr::knit('$$name.Rmd.orig', '$$name.Rmd')" || exit 1; done

## bench: measure against the peers; see docs/benchmarks.md
bench: install
	@sh tools/setup.sh bench
	Rscript bench/run.R $(ONLY)

## paper: the paper's figures 2 and 4 to 7, in the southern-women vignette; QUICK=1 for fewer replicates
paper: install
	@sh tools/setup.sh bench
	Rscript bench/figures/run.R
	cd vignettes && Rscript -e 'knitr::knit("accuracy.Rmd.orig", "accuracy.md")'

clean:
	rm -rf build src/rust/target src/*.o src/*.so src/Makevars
