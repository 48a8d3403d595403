# make bench: the core against its peers. See docs/benchmarks.md.
#
#   CROARING=prefix       an installed CRoaring
#   CROARING_AVX2=prefix  one that was built without AVX-512
#   DATA=folder           these *.docs and *.docs.xz instead of the corpus
#   WITH_CORPUS=1         the corpus (kernel-*, uniform-*) as well as DATA
#   QUICK=1               only the systems and operations that have a target
#   BASELINES=            the data sets on which the paper's baselines are timed
#   DATASETS= OPS= SYSTEMS=   filters: names or shell patterns between commas
#   PASSES=5 QUERIES=1000

BENCH_DIR = build/bench
CORPUS_DIR ?= build/corpus
KERNEL_SOURCE ?= /usr/src/linux-source-6.1.tar.xz
KERNEL_LINES = $(foreach name,head lines-1e-2 lines-1e-3 lines-1e-4,\
	$(CORPUS_DIR)/kernel-$(name).docs)
CORPUS = $(KERNEL_LINES) \
	$(foreach percent,0.03 0.3 2 5 15 50,$(CORPUS_DIR)/uniform-$(percent).docs)

# The peers get the best flags. The core keeps the extension's own objects.
BENCH_CFLAGS = -std=gnu11 -O3 -march=native -g -Wall -Wextra $(COPT) \
	$(SUPPORT_CPPFLAGS) -Ibench
BENCH_HEADERS := $(wildcard bench/*.h bench/*/*.h test/support/*.h) $(CORE_HEADERS)
BENCH_SOURCES := $(filter-out bench/systems/croaring.c,\
	$(wildcard bench/*.c bench/systems/*.c bench/baselines/*.c)) \
	test/support/collection.c test/support/utility.c
BENCH_OBJECTS = $(BENCH_SOURCES:%.c=$(BENCH_DIR)/objects/%.o) \
	$(BENCH_DIR)/objects/test/support/host.o $(CORE_SOURCES:.c=.o)

$(BENCH_DIR)/objects/%.o: %.c $(BENCH_HEADERS)
	@mkdir -p $(@D)
	$(CC) $(BENCH_CFLAGS) -c -o $@ $<

$(BENCH_DIR)/bench: $(BENCH_OBJECTS)
	$(CC) -o $@ $^ -ldl

# Each prefix has an adapter of its own name, so that a change is noticed.
croaring_adapter = $(if $(1),$(BENCH_DIR)/croaring$(subst /,-,$(abspath $(1))).so)

define CROARING_ADAPTER_RULE
$(call croaring_adapter,$(1)): bench/systems/croaring.c $(BENCH_HEADERS)
	@test -f '$(1)/include/roaring/roaring.h' || \
		{ echo 'error: CRoaring is not installed under $(1)' >&2; exit 1; }
	@mkdir -p $$(@D)
	$$(CC) $$(BENCH_CFLAGS) -DNDEBUG -fPIC -shared -o $$@ $$< \
		-isystem '$(1)/include' \
		$(foreach lib,lib lib64,-L'$(1)/$(lib)' -Wl,-rpath,'$(1)/$(lib)') -lroaring
endef
$(foreach prefix,$(sort $(abspath $(CROARING) $(CROARING_AVX2) /usr)),\
	$(eval $(call CROARING_ADAPTER_RULE,$(prefix))))

$(BENCH_DIR)/kernel-lines: $(BENCH_DIR)/objects/bench/corpus/kernel_lines.o
$(BENCH_DIR)/uniform: $(BENCH_DIR)/objects/bench/corpus/uniform.o
$(BENCH_DIR)/kernel-lines $(BENCH_DIR)/uniform: \
		$(BENCH_DIR)/objects/bench/corpus/corpus_file.o \
		$(BENCH_DIR)/objects/test/support/utility.o
	$(CC) -o $@ $^

# Built once and kept: remove the folder to build it again.
$(KERNEL_LINES) &:
	@test -f '$(KERNEL_SOURCE)' || test '$(origin KERNEL_SOURCE)' != file || \
		scripts/install-packages linux-source-6.1 xz-utils
	@test -f '$(KERNEL_SOURCE)' || { echo 'error: kernel-lines is made from' \
		"$(KERNEL_SOURCE): install Debian's linux-source-6.1," \
		'or set KERNEL_SOURCE or DATA' >&2; exit 1; }
	@$(MAKE) --no-print-directory $(BENCH_DIR)/kernel-lines
	@mkdir -p $(CORPUS_DIR)
	xz --decompress --stdout '$(KERNEL_SOURCE)' | $(BENCH_DIR)/kernel-lines $(CORPUS_DIR)

$(CORPUS_DIR)/uniform-%.docs: | $(BENCH_DIR)/uniform
	@mkdir -p $(@D)
	$(BENCH_DIR)/uniform $(@D) $*

bench-corpus: $(CORPUS)

BENCH_CORPUS = $(if $(DATA),$(if $(WITH_CORPUS),$(CORPUS)),$(CORPUS))
BENCH_INPUTS = $(if $(DATA),'$(DATA)') $(BENCH_CORPUS)

bench: $(BENCH_DIR)/bench $(BENCH_CORPUS) \
		$(call croaring_adapter,$(CROARING)) $(call croaring_adapter,$(CROARING_AVX2))
	$(BENCH_WRAPPER) $< --output=$(BENCH_DIR) --datasets='$(DATASETS)' \
		--operations='$(OPS)' --systems='$(SYSTEMS)' \
		--baselines='$(BASELINES)' $(if $(QUICK),--quick) \
		--passes='$(PASSES)' --queries='$(QUERIES)' \
		--croaring='$(call croaring_adapter,$(CROARING))' \
		--croaring-avx2='$(call croaring_adapter,$(CROARING_AVX2))' $(BENCH_INPUTS)
	@echo
	@bench/report/table $(BENCH_DIR) ratios

# Puts the last full run's tables and pictures into the manual.
bench-docs:
	@scripts/install-packages $(if $(shell command -v gnuplot),,gnuplot-nox)
	bench/report/refresh $(BENCH_DIR) $$(grep -l '^<!-- core table' $(wildcard *.md docs/*.md))
	for name in tradeoff breakdown; do \
		gnuplot -e "results = '$(BENCH_DIR)'; dataset = 'kernel-lines-1e-3'" \
			-e "picture = 'docs/images/$$name.png'" bench/report/$$name.gnuplot || exit; \
	done

$(BENCH_DIR)/test-baselines: test/bench/baselines.c test/support/samples.c \
		test/support/utility.c bench/systems/plain.c bench/systems/paper.c \
		$(wildcard bench/baselines/*.c) $(BENCH_HEADERS)
	@mkdir -p $(@D)
	$(CC) $(BENCH_CFLAGS) -O1 -fsanitize=address,undefined \
		-fno-sanitize-recover=all -o $@ $(filter %.c,$^)

$(BENCH_DIR)/wrong-peer.so: test/bench/wrong_peer.c $(BENCH_HEADERS)
	@mkdir -p $(@D)
	$(CC) $(BENCH_CFLAGS) -fPIC -shared -o $@ $<

test-bench: $(BENCH_DIR)/bench $(BENCH_DIR)/kernel-lines \
		$(call croaring_adapter,/usr) $(BENCH_DIR)/wrong-peer.so \
		$(BENCH_DIR)/uniform $(BENCH_DIR)/test-baselines
	@$(BENCH_DIR)/test-baselines
	@test/bench/command_line $(wordlist 1,5,$^)

TEST_SUITES += test-bench
PACKAGES_test-bench = libroaring-dev xz-utils
LINT_CPPFLAGS += -Ibench

.PHONY: bench bench-corpus bench-docs test-bench
