# shellcheck shell=bash
# Runs Perl TAP tests, which start their own clusters from the server tree.

# run_tap FILE...: FILEs are relative to the project's root.
#
# The tests run as the server's user, in a copy of the folders that they read.
# Their logs are kept in build/tap.
run_tap() {
	local stage=$SCRATCH/project pgxs_src part file status=0
	pgxs_src=$SERVER_TREE$(dirname "$(dirname "$("$PG_CONFIG" --pgxs)")")
	[[ -d $pgxs_src/test/perl ]] ||
		die "this PostgreSQL was built without --enable-tap-tests"

	mkdir -p "$stage" "$PROJECT_ROOT/build/tap"
	for part in test sql examples docs README.md; do
		[[ ! -e $PROJECT_ROOT/$part ]] || cp -R "$PROJECT_ROOT/$part" "$stage"
	done
	give_to_server_user "$stage"

	# 14 and 15 read TESTDIR; later servers read TESTDATADIR and TESTLOGDIR.
	for file; do
		as_server_user env -C "$stage" LC_ALL=C TESTDIR="$stage" \
			TESTDATADIR="$stage/tmp_check" TESTLOGDIR="$stage/tmp_check/log" \
			PG_REGRESS="$pgxs_src/test/regress/pg_regress" \
			PERL5LIB="$pgxs_src/test/perl:$stage/test/perl" \
			prove --verbose "$file" </dev/null || status=1
	done
	cp -R "$stage/tmp_check/log/." "$PROJECT_ROOT/build/tap"
	return "$status"
}
