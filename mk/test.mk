# `make test` runs TEST_SUITES, and `make test-all` adds SLOW_TEST_SUITES. A
# suite is a target that prints TAP lines and fails if one of them is "not ok".
# PACKAGES_suite names the Debian packages that it needs beyond a server.

TEST_SUITES += test-tap test-regress test-docs test-demo test-harness

# These try the extension in a server and build nothing else. So each can run
# beside the rest, and `make test-newer-server` repeats them.
SERVER_TEST_SUITES := test-tap test-regress test-docs test-demo $(SERVER_TEST_SUITES)

SLOW_TEST_SUITES += test-sanitized test-limits test-newer-server

PACKAGES_test-tap = libipc-run-perl
PACKAGES_test-limits = libipc-run-perl
PACKAGES_test-sanitized = libipc-run-perl
PACKAGES_test-newer-server = mmdebstrap

# For the programs that use test/support.
SUPPORT_CPPFLAGS = -D_GNU_SOURCE -Isrc -Itest/support
LINT_CPPFLAGS += $(SUPPORT_CPPFLAGS)

TAP ?= $(sort $(wildcard test/t/*.pl))
KERNELS ?= all

.PHONY: packages test test-all test-regress test-tap test-docs test-demo \
	test-harness test-sanitized test-limits test-newer-server

install_packages_of = scripts/install-packages $(foreach suite,$(1),$(PACKAGES_$(suite)))

packages:
	@$(call install_packages_of,$(TEST_SUITES))

# Each suite is a make of its own, which finds a server installed meanwhile.
test: packages
	@$(MAKE) --silent --no-print-directory -j"$${JOBS:-$$(nproc)}" all
	@scripts/run-suites '$(filter-out $(SERVER_TEST_SUITES),$(TEST_SUITES))' \
		$(filter $(TEST_SUITES),$(SERVER_TEST_SUITES))

# One at a time, since some of the slow suites need an idle machine.
test-all: packages
	@scripts/run-suites '$(TEST_SUITES) $(SLOW_TEST_SUITES)'

test-regress:
	@KERNELS='$(KERNELS)' scripts/run-regress $(REGRESS)

test-tap:
	@scripts/run-tap $(TAP)

test-docs:
	@scripts/check-docs

test-limits:
	@scripts/run-tap $(wildcard test/t/slow/*.pl)

test-demo test-harness test-sanitized: test-%:
	@test/scripts/$*

test-newer-server:
	@test/scripts/newer-server $(SERVER_TEST_SUITES)

# A suite installs its packages before anything is built. Since an included file
# is remade for that, make then starts again, and finds a new server's PGXS.
SUITE_GOALS := $(filter test-% coverage,$(MAKECMDGOALS))
ifneq ($(if $(MAKE_RESTARTS),,$(SUITE_GOALS)),)
include build/packages.mk
build/packages.mk: FORCE
	@$(call install_packages_of,$(SUITE_GOALS))
	@mkdir -p $(@D) && touch $@
endif
