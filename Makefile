# A short way to call CMake and Cargo. docs/install.md describes the targets.

BUILD ?= build
JOBS ?= $(shell nproc)
PREFIX ?= /usr/local
CMAKE_OPTIONS ?=
SANITIZER ?= address thread
SECONDS ?= 300
EVERY ?= 1

# These are the user's text. Make must not expand them, here or in the makes below this one, so
# recipes read them from the environment.
$(foreach name,FILE MATCH CODEC ROW TEXTS PLATFORM,$(eval override export $(name) := $$(value $(name))))
MAKEOVERRIDES =
MAKEFLAGS += --no-print-directory
export DESTDIR

TOOLS = $(eval TOOLS := $$(shell scripts/find-cmake "$(BUILD)/tools"))$(or $(TOOLS),$(error CMake is missing))
CMAKE = "$(TOOLS)/cmake"
# $(call configure,TESTS,BENCH)
configure = $(CMAKE) -S . -B "$(BUILD)" -DWEFT_BUILD_TESTS=$(1) -DWEFT_BUILD_BENCH=$(2) -DWEFT_BUILD_CORPUS=OFF $(CMAKE_OPTIONS)
compile = MAKEFLAGS=-s $(CMAKE) --build "$(BUILD)" -j $(JOBS)

# Debian's Python comes without these.
PYTHON_PACKAGES = $(if $(filter /usr/bin/%,$(shell command -v python3)),python3-dev python3-pip lib$(notdir $(realpath /usr/bin/python3))-testsuite)
TEST_PACKAGES = clang tcl8.6 tcl8.6-dev lua5.4 liblua5.4-dev libonig-dev tcpdump $(PYTHON_PACKAGES)
BENCH_PACKAGES = $(TEST_PACKAGES) libevent-dev libfmt-dev libglib2.0-dev libicu-dev libstb-dev

.PHONY: all test demo bench corpus cross install package fuzz sanitize header abi clean
# The targets share one build folder.
.NOTPARALLEL:

all:
	$(call configure,OFF,OFF)
	$(compile)

test:
	@scripts/install-packages "the Tcl, Lua, Python, Oniguruma and packet tests" $(TEST_PACKAGES)
	-@scripts/get-pcre2 "$(BUILD)/peers/pcre2"
	$(call configure,ON,OFF)
	@# The library's last step uses one core, so the Rust tests are built beside it.
	cargo test --locked --no-run --quiet & $(compile); status=$$?; wait; exit $$status
	cargo test --locked
	"$(TOOLS)/ctest" --test-dir "$(BUILD)" -j $(JOBS) --output-on-failure

demo:
	@$(call configure,OFF,OFF) --log-level=WARNING >/dev/null
	@$(compile) --target zipls >&2
	@case $$FILE in -*) FILE=./$$FILE;; esac; \
	"$(BUILD)/examples/zipls" $${MATCH:+-m "$$MATCH"} $${CODEC:+-c "$$CODEC"} $${FILE:+"$$FILE"}

bench:
	@scripts/install-packages "the benchmarks" $(BENCH_PACKAGES)
	@$(call configure,OFF,ON) --log-level=WARNING >/dev/null
	@$(compile) >&2
	@scripts/bench "$(BUILD)/benches" "$$ROW"

cross:
	@scripts/cross "$(TOOLS)" "$(BUILD)/cross" $(JOBS) "$$PLATFORM" $(CMAKE_OPTIONS)

corpus:
	@scripts/install-packages "the corpus's patterns and peers" libonig-dev $(if $(shell command -v npm),,npm)
	@corpus/gather.py "$(BUILD)/corpus/data"
	@$(call configure,OFF,OFF) -DWEFT_BUILD_CORPUS=ON --log-level=WARNING >/dev/null
	@$(compile) --target corpus >&2
	@"$(BUILD)/corpus/corpus" "$(BUILD)/corpus/data" "$(EVERY)"

install: all
	$(CMAKE) --install "$(BUILD)" --prefix "$(patsubst ~/%,$(HOME)/%,$(PREFIX))"

package: all
	"$(TOOLS)/cpack" --config "$(BUILD)/CPackConfig.cmake" -B "$(BUILD)"

fuzz:
	@scripts/install-packages "the fuzz targets" g++
	JOBS=$(JOBS) scripts/fuzz $(SECONDS) $(TARGET)

sanitize:
	for each in $(SANITIZER); do scripts/sanitize "$(TOOLS)" "$(BUILD)/sanitize" $(JOBS) $$each || exit; done

abi:
	scripts/abi record tests/abi.txt

header:
	scripts/refresh-header

clean:
	rm -rf "$(BUILD)" target fuzz/target
