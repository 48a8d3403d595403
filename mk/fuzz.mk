# make fuzz: runs each of FUZZ_TARGETS for FUZZ_SECONDS under libFuzzer, ASan
# and UBSan. `make test` runs each briefly.

FUZZ_DIR = build/fuzz
FUZZ_CC ?= clang
FUZZ_SECONDS ?= 900
NARROW_FUZZ_TARGETS = text binary roaring operations
WIDE_FUZZ_TARGETS = $(NARROW_FUZZ_TARGETS:%=%64)
ALL_FUZZ_TARGETS = $(NARROW_FUZZ_TARGETS) $(WIDE_FUZZ_TARGETS)
FUZZ_TARGETS ?= $(ALL_FUZZ_TARGETS)

FUZZ_SANITIZERS = -fsanitize=address,undefined -fno-sanitize-recover=all
FUZZ_CFLAGS = -std=gnu11 -O1 -gline-tables-only -Wall -Wextra $(COPT) \
	$(FUZZ_SANITIZERS) $(SUPPORT_CPPFLAGS)
fuzz_objects = $(patsubst %.c,$(FUZZ_DIR)/objects/%.o,$(1))
FUZZ_BASE_OBJECTS = $(call fuzz_objects,\
	$(CORE_SOURCES) test/support/host.c test/support/utility.c)
FUZZ_READERS = $(addprefix src/core/,\
	exchange/text_parse.c exchange/text_list.c exchange/text_doubts.c exchange/text_hints.c \
	exchange/text_number.c exchange/roaring_import.c exchange/roaring_detect.c format/validate.c \
	wide/validate.c wide/format.c)

TEST_SUITES += test-fuzz
PACKAGES_test-fuzz = clang libclang-rt-dev

# Only the product's coverage guides the search. Comparisons are traced only
# where input is checked: elsewhere that costs more executions than it saves.
$(FUZZ_DIR)/objects/src/%.o: FUZZ_CFLAGS += -fsanitize=fuzzer-no-link
$(call fuzz_objects,$(filter-out $(FUZZ_READERS),$(CORE_SOURCES))): \
	FUZZ_CFLAGS += -fno-sanitize-coverage=trace-cmp

$(FUZZ_DIR)/objects/%.o: %.c $(CORE_HEADERS) $(wildcard test/fuzz/*.h test/support/*.h)
	@mkdir -p $(@D)
	$(FUZZ_CC) $(FUZZ_CFLAGS) -c -o $@ $<

$(ALL_FUZZ_TARGETS:%=$(FUZZ_DIR)/%): $(FUZZ_DIR)/%: \
		$(FUZZ_DIR)/objects/test/fuzz/%.o $(FUZZ_BASE_OBJECTS) \
		$(call fuzz_objects,$(addprefix test/fuzz/,checks.c counting.c model.c reference.c))
	$(FUZZ_CC) $(FUZZ_SANITIZERS) -fsanitize=fuzzer -o $@ $^

$(WIDE_FUZZ_TARGETS:%=$(FUZZ_DIR)/%): \
	$(call fuzz_objects,test/fuzz/wide_support.c $(wildcard test/support/wide_*.c))

$(FUZZ_DIR)/text $(FUZZ_DIR)/text64: $(call fuzz_objects,test/fuzz/text_reference.c)

$(FUZZ_DIR)/make-seeds: $(FUZZ_BASE_OBJECTS) \
		$(call fuzz_objects,test/fuzz/seeds.c test/fuzz/seeds64.c \
		$(addprefix test/support/,samples.c wide_model.c wide_shapes.c))
	$(FUZZ_CC) $(FUZZ_SANITIZERS) -o $@ $^

fuzzers: $(FUZZ_TARGETS:%=$(FUZZ_DIR)/%) $(FUZZ_DIR)/make-seeds

run_fuzzers = status=0; for target in $(FUZZ_TARGETS); do \
	test/fuzz/run $(1) $$target || status=1; done; exit $$status

fuzz: fuzzers
	@$(call run_fuzzers,$(FUZZ_SECONDS))

test-fuzz:
	@if command -v $(FUZZ_CC) >/dev/null; then \
		$(MAKE) --no-print-directory -j"$${JOBS:-$$(nproc)}" fuzzers || exit; \
		$(call run_fuzzers,brief); \
	else echo 'ok - fuzz # SKIP $(FUZZ_CC) is not installed'; fi

.PHONY: fuzzers fuzz test-fuzz
