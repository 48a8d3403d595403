# `make && make install` builds the extension with PGXS. The targets for
# developers (demo, test, bench and so on) are in mk/.

EXTENSION = slicing slicing_facets
EXTVERSION := $(shell sed -n "s/^default_version = '\(.*\)'/\1/p" slicing.control)
MODULE_big = slicing

CORE_SOURCES := $(wildcard src/core/*/*.c src/kernels/*.c)
CORE_HEADERS := $(wildcard src/core/*.h src/core/*/*.h src/kernels/*.h src/kernels/*/*.h)
SERVER_SOURCES := $(wildcard src/pg/*.c src/pg/*/*.c src/facets/*.c src/facets/*/*.c)
SERVER_HEADERS := $(wildcard src/pg/*/*.h src/facets/*.h src/facets/*/*.h)
OBJS = $(CORE_SOURCES:.c=.o) $(SERVER_SOURCES:.c=.o)

INSTALL_PARTS := $(sort $(wildcard sql/install/*.sql))
LAST_RELEASE = 1.0.0
CREATE_SQL = sql/slicing--$(EXTVERSION).sql
UPDATE_SQL = sql/slicing--$(LAST_RELEASE)--$(EXTVERSION).sql
FACETS_SQL = sql/slicing_facets--$(EXTVERSION).sql

# Released scripts are copied, since DATA names a folder for tests here.
RELEASED_SQL := $(subst /released/,/,$(wildcard sql/released/*.sql))
DATA_built = $(RELEASED_SQL) $(CREATE_SQL) $(UPDATE_SQL) $(FACETS_SQL)
REGRESS = $(sort $(patsubst sql/%.sql,%,\
	$(filter-out sql/slicing--% sql/slicing_facets--%,$(wildcard sql/*.sql))))
REGRESS_OPTS = --load-extension=slicing

# The server loads every library into one symbol space, so only the SQL entry
# points are exported. PostgreSQL 16 and later define PGDLLEXPORT this way.
PG_CPPFLAGS = -Isrc
PG_CFLAGS = -std=gnu11 -fvisibility=hidden
EXPORT_FLAG = '-DPGDLLEXPORT=__attribute__((visibility("default")))'

# The JIT cannot inline calls through the kernel table, so bitcode would only
# make clang a build requirement.
override with_llvm = no

PG_CONFIG ?= pg_config
PGXS := $(wildcard $(shell $(PG_CONFIG) --pgxs 2>/dev/null))

ifneq ($(PGXS),)
include $(PGXS)
override CFLAGS += -Wno-declaration-after-statement
ifneq ($(filter 14 15,$(MAJORVERSION)),)
override CPPFLAGS += $(EXPORT_FLAG)
endif
else
all install installcheck:
	$(error PGXS not found: install the server's development files or set PG_CONFIG)
endif

$(OBJS): $(CORE_HEADERS)
$(SERVER_SOURCES:.c=.o): $(SERVER_HEADERS)

$(CREATE_SQL): scripts/expand-sql.pl $(INSTALL_PARTS)
	perl $^ >$@

$(UPDATE_SQL): scripts/expand-sql.pl $(INSTALL_PARTS)
	perl $^ --from=$(LAST_RELEASE) >$@

$(FACETS_SQL): sql/facets/install.sql
	cp $< $@

$(RELEASED_SQL): sql/%: sql/released/%
	cp $< $@

.DELETE_ON_ERROR:

include $(wildcard mk/*.mk)
