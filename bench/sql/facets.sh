#!/usr/bin/env bash
# slicing_facets beside pgfaceting: adding facets, counting, and inserts from four
# clients with no job beside them. After five more minutes of those, counts are
# timed as the writers left them, and after a fold.
#
# BENCH_FACET_ROWS and BENCH_FACET_SECONDS in the environment replace the ten
# million rows and the five minutes.
set -euo pipefail

readonly PASS_SECONDS=2

ask() {
	run_sql --no-align --tuples-only "$@"
}

[[ $(ask <<<"SELECT bench.wants('facets')") == t ]] || exit 0
passes=$(ask --command='SELECT passes FROM bench.settings')
has_peer=$(ask <<<"SELECT bench.has('roaring')
	AND EXISTS (SELECT FROM pg_available_extensions WHERE name = 'pgfaceting')")
systems=(bare slicing)
if [[ $has_peer == t ]]; then
	systems+=(pgfaceting)
else
	echo 'pgfaceting is not installed, and is left out'
fi
times=$(mktemp -d)
trap 'rm -r "$times"' EXIT

# insert_for SECONDS SYSTEM: prints the microseconds that a row takes.
insert_for() {
	pgbench --no-vacuum --protocol=prepared --client=4 --time="$1" --file=- \
		<<<"INSERT INTO shop.$2 DEFAULT VALUES" | awk '/^tps/ { print 1e6 / $3 }'
}

# count_after_writes SYSTEM
count_after_writes() {
	run_sql --set=system="$1" <<-'END'
		SELECT format('CALL bench.compare(%L, 1, %L, %L, %L)', 'facets after the inserts, ' || name,
			'ms', :'system', shop.our_query(filter))
		FROM shop.filters \gexec
	END
}

run_sql --set=rows="${BENCH_FACET_ROWS:-10000000}" --set=has_peer="$has_peer" \
	--file=bench/sql/lib/shop.sql
run_sql --set=has_peer="$has_peer" <<'SQL'
SELECT format('CALL bench.compare(%L, 1, %L, VARIADIC %L)', 'counting facets, ' || name, 'ms',
	ARRAY['slicing', shop.our_query(filter)]
	|| CASE WHEN :'has_peer' THEN ARRAY['pgfaceting', shop.their_query(filter)] END)
FROM shop.filters \gexec
SQL

for ((pass = 1; pass <= passes; pass++)); do
	for system in "${systems[@]}"; do
		insert_for "$PASS_SECONDS" "$system" >>"$times/$system"
	done
done
for system in "${systems[@]}"; do
	run_sql --set=system="$system" \
		--set=median="$(sort -g "$times/$system" | sed -n "$(((passes + 1) / 2))p")" \
		<<<"CALL bench.record('a row with facets, 4 clients', :'system', :median, 'us')"
done

run_sql --set=time="$(insert_for "${BENCH_FACET_SECONDS:-300}" slicing)" \
	<<<"CALL bench.record('a row with facets, 4 clients, for long', 'slicing', :time, 'us')"
count_after_writes slicing
run_sql <<'SQL'
DO $$
BEGIN
	IF EXISTS (SELECT FROM shop.filters WHERE (bench.time(shop.our_query(filter))).answer
		IS DISTINCT FROM (bench.time(shop.plain_query(filter))).answer)
	THEN
		RAISE 'after the inserts, the counts are not those of the rows';
	END IF;
	PERFORM slicing_facets.fold('shop.slicing');
END $$;
SQL
count_after_writes folded

run_sql <<<'SET client_min_messages = warning;
	DROP SCHEMA shop CASCADE; DROP EXTENSION IF EXISTS slicing_facets, pgfaceting CASCADE'
