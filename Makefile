# Thin front for CMake. docs/building.md says what each goal does.
BUILD ?= build
CLANG ?= $(or $(shell sed -n 's/^TMLOWER_CLANG_VERSION:.*=//p' $(BUILD)/CMakeCache.txt 2>/dev/null),19)
JOBS ?= $(shell nproc)
FUZZ_SECONDS ?= 60
TMCHECK = $(BUILD)/bin/tmcheck

INSTALL = cmake/install-packages $(CLANG)
CONFIGURE = cmake/configure $(BUILD) $(CLANG)
COMPILE = cmake --build $(BUILD) -j $(JOBS) --target

GOALS = all plugin checker demo test test-plugin fuzz bench lint
.PHONY: $(GOALS) packages clean
.NOTPARALLEL:

all:
	@$(CONFIGURE) PLUGIN CHECKER
	$(COMPILE) all

plugin:
	@$(CONFIGURE) PLUGIN
	$(COMPILE) tmlower-installable

checker:
	@$(CONFIGURE) CHECKER
	$(COMPILE) tmcheck

# For the goals that are named with it, or else for all of them.
packages:
	@$(INSTALL) $(or $(filter $(GOALS),$(MAKECMDGOALS)),$(GOALS))

demo:
	@$(INSTALL) $@
	@$(CONFIGURE) PLUGIN CHECKER
	$(COMPILE) all
	clang++-$(CLANG) -O2 -pthread -fplugin=$(BUILD)/lib/tmlower.so examples/bank.cpp -o $(BUILD)/bank
	TMLOWER_STATS=1 $(BUILD)/bank
	for m in x86 power armv8; do \
	  $(TMCHECK) mapping mappings/$$m.yaml --events all && \
	  $(TMCHECK) elision mappings/$$m.yaml --events all || exit 1; done
	@echo "The textbook ARMv8 spinlock cannot be elided safely:"
	$(TMCHECK) elision mappings/textbook-armv8.yaml --events 8; test $$? -eq 1

test:
	@$(INSTALL) $@
	@$(CONFIGURE) PLUGIN CHECKER TESTS
	$(COMPILE) check

test-plugin:
	@$(INSTALL) $@
	@$(CONFIGURE) PLUGIN TESTS
	$(COMPILE) check-plugin

fuzz:
	@$(INSTALL) $@
	CXXFLAGS='-g1 -fsanitize=address,undefined,fuzzer-no-link -fno-sanitize-recover=all' \
	  cmake/configure $(BUILD)-fuzz $(CLANG) CHECKER TESTS
	cmake --build $(BUILD)-fuzz -j $(JOBS) --target fuzzers
	test/fuzz/Inputs/fuzz $(BUILD)-fuzz -max_total_time=$(FUZZ_SECONDS)

bench:
	@$(INSTALL) $@
	@$(CONFIGURE) PLUGIN CHECKER
	$(COMPILE) all
	for run in bench/*/run; do CLANG=$(CLANG) $$run $(BUILD) || exit 1; done

# The build itself is the -Wall -Wextra -Werror check.
lint:
	@$(INSTALL) $@
	@$(CONFIGURE) PLUGIN CHECKER TESTS
	$(if $(FILES),,$(COMPILE) all)
	cmake/lint $(BUILD) $(FILES)

clean:
	rm -rf $(BUILD) $(BUILD)-fuzz
