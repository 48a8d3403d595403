# Tests of Roaring's portable format. DATA may hold the specification's samples.

TEST_SUITES += test-roaring
PACKAGES_test-roaring = libroaring-dev

ROARING_TESTS = build/roaring/specification build/roaring/exchange build/roaring/samples64

# The import and export code runs under the sanitizers.
$(ROARING_TESTS): build/roaring/%: test/roaring/%.c test/support/samples.c \
		test/support/host.c test/support/utility.c $(wildcard src/core/exchange/roaring*.c) \
		$(filter-out src/core/exchange/roaring%,$(CORE_SOURCES:.c=.o))
	@mkdir -p $(@D)
	$(CC) -std=gnu11 -O1 -g -Wall -Wextra $(COPT) $(SUPPORT_CPPFLAGS) \
		-fsanitize=address,undefined -fno-sanitize-recover=all -o $@ $^ -lroaring

test-roaring: $(ROARING_TESTS)
	@build/roaring/specification '$(DATA)'
	@build/roaring/exchange
	@build/roaring/samples64 '$(DATA)'

.PHONY: test-roaring
