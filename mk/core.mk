# The core's own tests, which need no server.

TEST_SUITES += test-core test-emulated
SLOW_TEST_SUITES += test-portable coverage
PACKAGES_coverage = clang libclang-rt-dev llvm
PACKAGES_test-portable = qemu-user gcc-s390x-linux-gnu libc6-dev-s390x-cross \
	gcc-arm-linux-gnueabihf libc6-dev-armhf-cross

UNIT_SOURCES := $(wildcard test/unit/*.c) test/support/samples.c test/support/utility.c \
	$(wildcard test/support/wide_*.c) $(CORE_SOURCES)
UNIT_HEADERS := $(wildcard test/unit/*.h test/support/*.h) $(CORE_HEADERS)

# Line numbers alone make the kernels much quicker to compile.
# COPT=-g gives the rest.
UNIT_FLAGS = -std=gnu11 -g1 -Wall -Wextra -Wno-unused-parameter $(COPT) \
	$(SUPPORT_CPPFLAGS)

# $(call UNIT_BUILD,name,compiler,flags) makes build/unit/name/unit.
define UNIT_BUILD
build/unit/$(1)/%.o: %.c $$(UNIT_HEADERS)
	@mkdir -p $$(@D)
	$(2) $$(UNIT_FLAGS) $(3) -c -o $$@ $$<

build/unit/$(1)/unit: $$(UNIT_SOURCES:%.c=build/unit/$(1)/%.o)
	$(2) $(3) -o $$@ $$^
endef

UNIT_SANITIZERS = -fsanitize=address,undefined -fno-sanitize-recover=all

$(eval $(call UNIT_BUILD,native,$(CC),-O2))
$(eval $(call UNIT_BUILD,sanitized,$(CC),-O1 $$(UNIT_SANITIZERS)))
$(eval $(call UNIT_BUILD,coverage,clang,-O1 -fprofile-instr-generate -fcoverage-mapping))
$(foreach cpu,aarch64-linux-gnu s390x-linux-gnu arm-linux-gnueabihf,\
	$(eval $(call UNIT_BUILD,$(cpu),$(cpu)-gcc,-O2 -static)))

# qemu has no AVX-512, so that kernel is built on intrinsics in plain C.
PLAIN_AVX512 = -Itest/unit/emulated -Wno-psabi
$(eval $(call UNIT_BUILD,plain-avx512,$(CC),-O1 $(PLAIN_AVX512)))
build/unit/plain-avx512/src/kernels/avx512.o: test/unit/emulated/immintrin.h
build/unit/emulated-avx512: build/unit/plain-avx512/src/kernels/avx512.o \
		$(filter-out %/avx512.o,$(UNIT_SOURCES:%.c=build/unit/native/%.o))
	$(CC) -o $@ $^

# $(call run_unit,label,command)
run_unit = bash -o pipefail -c '$(2) | sed -E "s/^(not )?ok - /&$(1): /"'

# Emulation is slow, so it takes one in this many of the random trials.
EMULATED_THINNING = 8

test-core: build/unit/native/unit build/unit/sanitized/unit
	@$(call run_unit,guard pages,build/unit/native/unit)
	@$(call run_unit,sanitizers,build/unit/sanitized/unit)

ifeq ($(shell uname -m),x86_64)
PACKAGES_test-emulated = qemu-user gcc-aarch64-linux-gnu libc6-dev-arm64-cross

test-emulated: build/unit/native/unit build/unit/aarch64-linux-gnu/unit build/unit/emulated-avx512
	@$(call run_unit,AVX-512 in plain C,$(word 3,$^) $(EMULATED_THINNING) avx512)
	@$(call run_unit,ARM,qemu-aarch64 $(word 2,$^) $(EMULATED_THINNING) neon)
	@$(call run_unit,first x86-64,qemu-x86_64 -cpu qemu64 $< $(EMULATED_THINNING) scalar)
else
test-emulated:
	@echo 'ok - emulated CPUs # SKIP they are built on x86-64'
endif

test-portable: build/unit/native/unit build/unit/s390x-linux-gnu/unit \
		build/unit/arm-linux-gnueabihf/unit
	@$(call run_unit,big-endian,qemu-s390x $(word 2,$^) $(EMULATED_THINNING) scalar)
	@$(call run_unit,32-bit,qemu-arm $(word 3,$^) $(EMULATED_THINNING) scalar)
	@$(call run_unit,no AVX-512,qemu-x86_64 -cpu max $< $(EMULATED_THINNING) avx2)
	@$(call run_unit,no OS support for AVX,qemu-x86_64 -cpu max$(comma)-xsave $< 64 scalar)

comma = ,

COVERAGE = build/unit/coverage
MIN_BRANCH_COVERAGE = 95
LLVM_TOOLS = $(dir $(realpath $(shell command -v clang)))

$(COVERAGE)/roaring: $(patsubst %.c,$(COVERAGE)/%.o,test/roaring/specification.c \
		$(addprefix test/support/,host.c samples.c utility.c) $(CORE_SOURCES))
	clang -fprofile-instr-generate -o $@ $^

ifeq ($(shell grep -qs avx512_vbmi2 /proc/cpuinfo || echo lacking),lacking)
$(COVERAGE)/src/kernels/avx512.o: UNIT_FLAGS += $(PLAIN_AVX512)
endif

# The branches of src/core and src/kernels that these two programs take.
coverage: $(COVERAGE)/unit $(COVERAGE)/roaring
	@rm -f $(COVERAGE)/*.profraw
	@export LLVM_PROFILE_FILE=$(COVERAGE)/%p.profraw; \
		{ $(COVERAGE)/unit && $(COVERAGE)/roaring '$(DATA)'; } >$(COVERAGE)/log
	@$(LLVM_TOOLS)llvm-profdata merge -o $(COVERAGE)/profile $(COVERAGE)/*.profraw
	@$(LLVM_TOOLS)llvm-cov report -instr-profile=$(COVERAGE)/profile \
		$(COVERAGE)/unit -object $(COVERAGE)/roaring src | awk ' \
		$$NF ~ /%$$/ { printf "%-36s %5d of %5d branches\n", $$1, $$(NF - 2) - $$(NF - 1), $$(NF - 2) } \
		$$1 == "TOTAL" { share = $$NF + 0 } \
		END { is_enough = share >= $(MIN_BRANCH_COVERAGE); \
			print (is_enough ? "ok" : "not ok"), "- branch coverage is", share "%"; exit !is_enough }'

.PHONY: coverage test-core test-emulated test-portable
