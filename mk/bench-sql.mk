# make bench-sql: the extension against its peers, on a throwaway server. See
# docs/benchmarks-sql.md.
#
#   PARTS='stored small'     the files in bench/sql to run, by default all
#   WORK=regexp              only the measurements whose names match
#   PASSES=5
#   LISTS=file.docs          other posting lists than kernel-lines-1e-3 and -1e-2

BENCH_SQL_LISTS = $(or $(LISTS),$(CORPUS_DIR)/kernel-lines-1e-3.docs)
BENCH_SQL_LONG_LISTS = $(or $(LISTS),$(CORPUS_DIR)/kernel-lines-1e-2.docs)

build/bench/print-lists: build/bench/objects/bench/sql/lib/print_lists.o \
		build/bench/objects/test/support/collection.o \
		build/bench/objects/test/support/utility.o \
		build/bench/objects/test/support/host.o $(CORE_SOURCES:.c=.o)
	$(CC) -o $@ $^

bench-sql: build/bench/print-lists
	@$(MAKE) --silent '$(BENCH_SQL_LISTS)'
	@BENCH_LISTS='$(BENCH_SQL_LISTS)' BENCH_LONG_LISTS='$(BENCH_SQL_LONG_LISTS)' \
		BENCH_WORK='$(WORK)' BENCH_PASSES='$(PASSES)' bench/sql/lib/run $(PARTS)

.PHONY: bench-sql
