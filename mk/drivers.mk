# Tests with real client drivers, and of the tables in docs/migrating.md.

TEST_SUITES += test-drivers test-migrating
SERVER_TEST_SUITES += test-drivers test-migrating
PACKAGES_test-drivers = python3-psycopg libpostgresql-jdbc-java \
	$(if $(shell command -v javac),,default-jdk-headless) \
	$(if $(shell command -v node),,nodejs)

test-drivers:
	@SERVER_TCP=1 scripts/with-server test/drivers/run

test-migrating:
	@scripts/with-server perl test/roaring/migrating.pl docs/migrating.md

.PHONY: test-drivers test-migrating
