# `make test` runs TEST_SUITES, and `make test-all` adds SLOW_TEST_SUITES. A
# suite is a target that prints TAP lines and fails if one of them is "not ok".
# TEST_PACKAGES and SLOW_TEST_PACKAGES name the Debian packages that they need.

TEST_SUITES += test-regress test-tap test-docs test-demo test-harness
TEST_PACKAGES += libipc-run-perl

SLOW_TEST_SUITES += test-sanitized test-limits test-newer-server
SLOW_TEST_PACKAGES += mmdebstrap

TAP ?= $(sort $(wildcard test/t/*.pl))
KERNELS ?= all

.PHONY: packages test test-all test-regress test-tap test-docs test-demo \
	test-harness test-sanitized test-limits test-newer-server

packages:
	@scripts/install-packages $(TEST_PACKAGES)

# Each suite is a make of its own, which finds a server installed meanwhile.
test: packages
	@scripts/run-suites $(TEST_SUITES)

test-all: packages
	@scripts/install-packages $(SLOW_TEST_PACKAGES)
	@scripts/run-suites $(TEST_SUITES) $(SLOW_TEST_SUITES)

test-regress:
	@KERNELS='$(KERNELS)' scripts/run-regress $(REGRESS)

test-tap:
	@scripts/run-tap $(TAP)

test-docs:
	@scripts/check-docs

test-limits:
	@scripts/run-tap $(wildcard test/t/slow/*.pl)

test-demo test-harness test-sanitized test-newer-server: test-%:
	@test/scripts/$*
