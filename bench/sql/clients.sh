#!/usr/bin/env bash
# pgbench: four clients send a mix of queries on the stored lists. Of ten, six
# test a member, three count an intersection and one takes a page of a union.
set -euo pipefail

work='mixed queries from 4 clients'
seconds=1

ask() {
	run_sql --no-align --tuples-only --set=work="$work" "$@"
}

[[ $(ask <<<"SELECT bench.wants(:'work')") == t ]] || exit 0
run_sql --file=bench/sql/lib/lists.sql
last_term=$(ask --command='SELECT max(term) FROM lists')
top=$(ask --command='SELECT max(sliceset_max(s)) FROM lists')
passes=$(ask --command='SELECT passes FROM bench.settings')
scripts=$(mktemp -d)
trap 'rm -r "$scripts"' EXIT

# write_scripts SYSTEM TABLE COUNT PAGE
write_scripts() {
	local pick="\\set a random(0, $last_term)
\\set b random(0, $last_term)
\\set x random(0, $top)"
	local pair="FROM $2 AS a, $2 AS b WHERE a.term = :a AND b.term = :b;"
	printf '%s\n' "$pick" "SELECT s @> :x::integer FROM $2 WHERE term = :a;" \
		>"$scripts/$1.member"
	printf '%s\n' "$pick" "SELECT $3 $pair" >"$scripts/$1.count"
	printf '%s\n' "$pick" "SELECT $4 $pair" >"$scripts/$1.page"
}

systems=(slicing)
write_scripts slicing lists 'cardinality(a.s && b.s)' \
	'sliceset_page(a.s || b.s, 20)::integer[]'
if [[ $(ask --command="SELECT bench.has('roaring')") == t ]]; then
	for system in roaring roaring-runs; do
		systems+=("$system")
		write_scripts "$system" "lists_${system/-/_}" \
			'rb_and_cardinality(a.s, b.s)' 'rb_to_array(rb_select(a.s | b.s, 20))'
	done
fi

for ((pass = 1; pass <= passes; pass++)); do
	for system in "${systems[@]}"; do
		pgbench --no-vacuum --protocol=prepared --client=4 --time="$seconds" \
			--random-seed="$pass" --file="$scripts/$system.member@6" \
			--file="$scripts/$system.count@3" --file="$scripts/$system.page@1" \
			2>&1 | awk '/^tps/ { print 1e6 / $3 }' >>"$scripts/$system.times"
	done
done

for system in "${systems[@]}"; do
	median=$(sort -g "$scripts/$system.times" | sed -n "$(((passes + 1) / 2))p")
	ask --set=system="$system" --set=median="$median" \
		<<<"CALL bench.record(:'work', :'system', :median, 'us')"
done
