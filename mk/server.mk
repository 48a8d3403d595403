# Objects compiled for one server are rebuilt when PG_CONFIG names another.

SERVER_STAMP = build/server-version

$(OBJS): $(SERVER_STAMP)

$(SERVER_STAMP): FORCE
	@server=$$($(PG_CONFIG) --version --includedir-server); \
	[ "$$server" = "$$(cat $@ 2>/dev/null)" ] || \
		{ mkdir -p $(@D) && echo "$$server" >$@; }

.PHONY: FORCE
