# shellcheck shell=bash
# Runs Perl TAP tests, which start their own clusters from the server tree.

# A test that dies prints no "not ok", and says why only in its log.
report_death() {
	local log
	log=$2/regress_log_$(basename "$1" .pl)
	grep -qsF ') not ok' "$log" || echo "not ok - $1 died"
	grep -s -A2 '^error running SQL' "$log" | sed 's/^/# /' || true
}

# run_tap FILE...: FILEs are relative to the project's root.
#
# The tests run as the server's user, in a copy of the project.
# Their logs are kept in build/tap.
run_tap() {
	local stage=$SCRATCH/project pgxs_src file status=0
	pgxs_src=$SERVER_TREE$(dirname "$(dirname "$("$PG_CONFIG" --pgxs)")")
	[[ -d $pgxs_src/test/perl ]] ||
		die "this PostgreSQL was built without --enable-tap-tests"

	mkdir -p "$PROJECT_ROOT/build/tap"
	copy_project "$stage"
	give_to_server_user "$stage"

	# 14 and 15 read TESTDIR; later servers read TESTDATADIR and TESTLOGDIR.
	for file; do
		as_server_user env -C "$stage" LC_ALL=C TESTDIR="$stage" \
			TESTDATADIR="$stage/tmp_check" TESTLOGDIR="$stage/tmp_check/log" \
			PG_REGRESS="$pgxs_src/test/regress/pg_regress" \
			PERL5LIB="$pgxs_src/test/perl:$stage/test/perl" \
			prove --verbose "$file" </dev/null && continue
		status=1
		report_death "$file" "$stage/tmp_check/log"
	done
	cp -R "$stage/tmp_check/log/." "$PROJECT_ROOT/build/tap"
	return "$status"
}
