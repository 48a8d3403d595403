# `make lint` checks format, warnings and static analysis. FILES narrows it.

LINT_PACKAGES = clang clang-format clang-tidy shellcheck libperl-critic-perl git

.PHONY: lint

lint:
	@scripts/install-packages $(LINT_PACKAGES) $(TEST_PACKAGES)
	@LINT_CPPFLAGS='$(LINT_CPPFLAGS)' scripts/lint $(FILES)
