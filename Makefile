# A short way to call CMake and Cargo.

BUILD ?= build
JOBS ?= $(shell nproc)

TOOLS = $(eval TOOLS := $$(shell scripts/find-cmake $(BUILD)/tools))$(or $(TOOLS),$(error CMake is missing))
CMAKE = $(TOOLS)/cmake
CTEST = $(TOOLS)/ctest

.PHONY: all test header clean

all:
	$(CMAKE) -S . -B $(BUILD)
	$(CMAKE) --build $(BUILD) -j $(JOBS)

test: all
	cargo test --locked
	$(CTEST) --test-dir $(BUILD) -j $(JOBS) --output-on-failure

header:
	scripts/refresh-header

clean:
	rm -rf $(BUILD) target
