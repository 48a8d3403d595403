# `make lint` checks format, warnings and static analysis. FILES narrows it.

LINT_PACKAGES = clang clang-format clang-tidy shellcheck libperl-critic-perl git \
	libroaring-dev

.PHONY: lint

lint:
	@scripts/install-packages $(LINT_PACKAGES)
	@LINT_CPPFLAGS='$(LINT_CPPFLAGS)' scripts/lint $(FILES)
