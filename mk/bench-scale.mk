# make bench-scale: audience questions over all 2^32 ids, on throwaway servers.
# See docs/scaling.md.
#
#   PASSES=5
#   WITHOUT_CITUS=1          partitions of one server, even if Citus is installed

bench-scale:
	@scripts/install-packages $(PACKAGES_test-tap)
	@BENCH_PASSES='$(PASSES)' BENCH_WITHOUT_CITUS='$(WITHOUT_CITUS)' \
		scripts/run-tap bench/scale/measure.pl

.PHONY: bench-scale
