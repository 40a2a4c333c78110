# Thin front for CMake: make, make demo, make test, make bench, make lint.
BUILD ?= build
JOBS ?= $(shell nproc)
TMCHECK = $(BUILD)/bin/tmcheck

.PHONY: all packages demo test bench lint clean
.NOTPARALLEL:

all: $(BUILD)/build.ninja
	cmake --build $(BUILD) -j $(JOBS)

$(BUILD)/build.ninja:
	cmake -S . -B $(BUILD) -G Ninja -DCMAKE_C_COMPILER=clang-19 \
	  -DCMAKE_CXX_COMPILER=clang++-19 -DTMLOWER_WERROR=ON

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

bench: all
	for run in bench/*/run; do $$run $(BUILD) || exit 1; done

# The build itself is the -Wall -Wextra -Werror check.
lint: $(if $(FILES),$(BUILD)/build.ninja,all)
	cmake/lint $(BUILD) $(FILES)

clean:
	rm -rf $(BUILD)
