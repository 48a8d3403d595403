# The core's own tests, which need no server.

TEST_SUITES += test-core test-emulated
SLOW_TEST_SUITES += test-portable
TEST_PACKAGES += qemu-user
SLOW_TEST_PACKAGES += gcc-s390x-linux-gnu libc6-dev-s390x-cross \
	gcc-arm-linux-gnueabihf libc6-dev-armhf-cross

UNIT_SOURCES := $(wildcard test/unit/*.c) test/support/samples.c bench/support.c \
	$(CORE_SOURCES)
UNIT_HEADERS := $(wildcard test/unit/*.h test/support/*.h) $(CORE_HEADERS)
UNIT_FLAGS = -std=gnu11 -g -Wall -Wextra -Wno-unused-parameter $(COPT) \
	-D_GNU_SOURCE -Isrc -Ibench -Itest/support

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

# $(call run_unit,label,command)
run_unit = bash -o pipefail -c '$(2) | sed -E "s/^(not )?ok - /&$(1): /"'

# Emulation is slow, so it takes one in this many of the random trials.
EMULATED_THINNING = 8

test-core: build/unit/native/unit build/unit/sanitized/unit
	@$(call run_unit,guard pages,build/unit/native/unit)
	@$(call run_unit,sanitizers,build/unit/sanitized/unit)

ifeq ($(shell uname -m),x86_64)
TEST_PACKAGES += gcc-aarch64-linux-gnu libc6-dev-arm64-cross

test-emulated: build/unit/native/unit build/unit/aarch64-linux-gnu/unit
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

.PHONY: test-core test-emulated test-portable
