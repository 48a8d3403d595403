# `make test` runs TEST_SUITES, and `make test-all` adds SLOW_TEST_SUITES. A
# suite is a target that prints TAP lines and fails if one of them is "not ok".

TEST_SUITES += test-regress test-tap

TAP ?= $(sort $(wildcard test/t/*.pl))
KERNELS ?= all

.PHONY: test test-all test-regress test-tap

test-regress:
	@KERNELS='$(KERNELS)' scripts/run-regress $(REGRESS)

test-tap:
	@scripts/run-tap $(TAP)
