#!/usr/bin/env bash
# pgbench: four clients insert one product a transaction into the catalogue of
# examples/facets.sql, whose one range of ids is half full, in three ways:
#
#   slicing   the example as it is, folding once in 2,000 transactions
#   no sets   without its triggers
#   in place  with a trigger that rewrites each of the product's sets
set -euo pipefail

work='inserting a product, 4 clients'
products=500000
seconds=2
export PGOPTIONS='-c search_path=facets,public'

ask() {
	run_sql --no-align --tuples-only --set=work="$work" "$@"
}

[[ $(ask <<<"SELECT bench.wants(:'work')") == t ]] || exit 0
passes=$(ask --command='SELECT passes FROM bench.settings')
scripts=$(mktemp -d)
trap 'rm -r "$scripts"' EXIT

insert="INSERT INTO products SELECT nextval('ids'),
	'c' || (20 * random() * random())::integer,
	'b' || (100 * random() * random())::integer,
	'k' || (12 * random() * random())::integer, 999 * random() * random()"
echo "$insert" >"$scripts/insert"
echo 'CALL fold_changes()' >"$scripts/fold"

run_sql --file=examples/facets.sql >/dev/null
run_sql <<SQL
TRUNCATE products;
CREATE SEQUENCE ids;
$insert FROM generate_series(1, $products);
CALL fold_changes();
CREATE TABLE first_sets AS TABLE posting_sets;

CREATE FUNCTION add_in_place() RETURNS trigger LANGUAGE plpgsql AS \$\$
BEGIN
	INSERT INTO posting_sets AS s
	SELECT field, value, NEW.id >> 20, sliceset_range(NEW.id, NEW.id)
	FROM postings_of(NEW)
	ON CONFLICT (field, value, part) DO UPDATE SET ids = s.ids || excluded.ids;
	RETURN NULL;
END
\$\$;
CREATE TRIGGER in_place AFTER INSERT ON products
FOR EACH ROW EXECUTE FUNCTION add_in_place();
SQL

# measure SYSTEM [TRIGGER]: notes the time and the WAL that a transaction takes.
measure() {
	local fold=() wal_start
	run_sql <<-END
		ALTER TABLE products DISABLE TRIGGER USER;
		DELETE FROM products WHERE id > $products;
		ALTER SEQUENCE ids RESTART $((products + 1));
		TRUNCATE posting_sets, posting_changes;
		INSERT INTO posting_sets TABLE first_sets;
		${2:+ALTER TABLE products ENABLE TRIGGER $2;}
		VACUUM products;
	END
	[[ $1 != slicing ]] || fold=(--file="$scripts/fold@1")
	wal_start=$(ask --command='SELECT pg_current_wal_lsn()')
	pgbench --no-vacuum --protocol=prepared --client=4 --time="$seconds" \
		--file="$scripts/insert@1999" "${fold[@]}" |
		awk '/^tps/ { print 1e6 / $3 }' >>"$scripts/$1.us"
	ask --command="SELECT (pg_current_wal_lsn() - '$wal_start') / 1000 / count(*)
		FROM products WHERE id > $products" >>"$scripts/$1.kB"
}

for ((pass = 1; pass <= passes; pass++)); do
	measure slicing postings_insert
	measure 'no sets'
	measure 'in place' in_place
done

# record SYSTEM UNIT SUFFIX
record() {
	ask --set=system="$1" --set=unit="$2" --set=suffix="$3" \
		--set=median="$(sort -g "$scripts/$1.$2" | sed -n "$(((passes + 1) / 2))p")" \
		<<<"CALL bench.record(:'work' || :'suffix', :'system', :median, :'unit')"
}

for system in slicing 'no sets' 'in place'; do
	record "$system" us ''
	record "$system" kB ': WAL'
done
run_sql --command='SET client_min_messages = warning; DROP SCHEMA facets CASCADE'
