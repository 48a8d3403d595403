# Objects compiled for one server are rebuilt when PG_CONFIG names another.

SERVER_STAMP = build/server-version

$(OBJS): $(SERVER_STAMP)

$(SERVER_STAMP): FORCE
	@server=$$($(PG_CONFIG) --version --includedir-server); \
	[ "$$server" = "$$(cat $@ 2>/dev/null)" ] || \
		{ mkdir -p $(@D) && echo "$$server" >$@; }

.PHONY: FORCE

# DATA names a folder for tests and benchmarks, which PGXS would try to install.
install uninstall: override DATA =

# The build that test/scripts/sanitized runs.
ifdef SANITIZE
GUARDED_ALLOC = test/support/guarded_alloc.o
override CFLAGS += -O1 -fsanitize=address,undefined -fno-sanitize-recover=all
SHLIB_LINK += $(GUARDED_ALLOC) -Wl,--wrap=palloc_extended,--wrap=repalloc_huge
$(shlib): $(GUARDED_ALLOC)
endif
