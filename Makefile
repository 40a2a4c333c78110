# Thin front for CMake: make, and make demo, test, fuzz, bench or lint.
BUILD ?= build
JOBS ?= $(shell nproc)
FUZZ_SECONDS ?= 60
COMPILERS = -DCMAKE_C_COMPILER=clang-19 -DCMAKE_CXX_COMPILER=clang++-19
TMCHECK = $(BUILD)/bin/tmcheck

.PHONY: all packages demo test fuzz bench lint clean
.NOTPARALLEL:

all: $(BUILD)/build.ninja
	cmake --build $(BUILD) -j $(JOBS)

$(BUILD)/build.ninja:
	cmake -S . -B $(BUILD) -G Ninja $(COMPILERS) -DTMLOWER_WERROR=ON

packages:
	@cmake/install-packages

demo: packages all
	clang++-19 -O2 -pthread -fplugin=$(BUILD)/lib/tmlower.so examples/bank.cpp -o $(BUILD)/bank
	TMLOWER_STATS=1 $(BUILD)/bank
	for m in x86 power armv8; do \
	  $(TMCHECK) mapping mappings/$$m.yaml --events 5 && \
	  $(TMCHECK) elision mappings/$$m.yaml --events 8 || exit 1; done
	@echo "The textbook ARMv8 spinlock cannot be elided safely:"
	$(TMCHECK) elision mappings/textbook-armv8.yaml --events 8; test $$? -eq 1

test: $(BUILD)/build.ninja
	cmake --build $(BUILD) -j $(JOBS) --target all check

fuzz:
	cmake -S . -B $(BUILD)-fuzz -G Ninja $(COMPILERS) \
	  -DCMAKE_CXX_FLAGS='-g1 -fsanitize=address,undefined,fuzzer-no-link -fno-sanitize-recover=all'
	cmake --build $(BUILD)-fuzz -j $(JOBS) --target fuzzers
	test/fuzz/Inputs/fuzz $(BUILD)-fuzz -max_total_time=$(FUZZ_SECONDS)

bench: all
	for run in bench/*/run; do $$run $(BUILD) || exit 1; done

# The build itself is the -Wall -Wextra -Werror check.
lint: $(if $(FILES),$(BUILD)/build.ninja,all)
	cmake/lint $(BUILD) $(FILES)

clean:
	rm -rf $(BUILD) $(BUILD)-fuzz
