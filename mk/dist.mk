# `make dist` and `make deb` package the last commit, and leave it in build/.

DIST_NAME = slicing-$(EXTVERSION)
DEB_PACKAGES = git build-essential debhelper postgresql-server-dev-all

SLOW_TEST_SUITES += test-packages
PACKAGES_test-packages = $(DEB_PACKAGES) lintian libipc-run-perl

.PHONY: dist deb test-packages

dist:
	@mkdir -p build
	git archive --prefix=$(DIST_NAME)/ --output=build/$(DIST_NAME).tar.gz HEAD

deb:
	@scripts/install-packages $(DEB_PACKAGES)
	@scripts/build-deb

test-packages:
	@test/scripts/packages
