# `make example-search` runs examples/search.sql on a throwaway server.

EXAMPLES = example-audiences example-facets example-search

.PHONY: $(EXAMPLES)

$(EXAMPLES): example-%:
	@scripts/install-packages
	@scripts/with-server psql -X --quiet --set=ON_ERROR_STOP=1 \
		--file=examples/$*.sql
