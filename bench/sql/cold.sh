#!/usr/bin/env bash
# Sets that exceed shared_buffers: 14 days of a fifth of 100 million users take
# 175 MB, on a server of their own with 32 MB. Each query is the first of its
# connection. "From disk" first drops the files from the system's cache. Then the
# same is asked of four of them, with their pages scattered as in an aged table.
set -euo pipefail

ask() {
	run_sql --no-align --tuples-only "$@"
}

load_days() {
	run_sql --set=work= --set=passes=1 --file=bench/sql/lib/harness.sql --file=- <<-'END'
		SELECT setseed(0.875) AS unused, bench.has('roaring') AS has_roaring \gset
		CREATE TABLE slicing AS
		SELECT day, sliceset_union_agg(sliceset_shift(s, copy << 20)) AS s
		FROM (SELECT day, sliceset_agg(id) AS s
				FROM generate_series(1, 14) AS day, generate_series(0, (1 << 20) - 1) AS id
				WHERE random() < 0.2 + 0 * day * id GROUP BY day) AS millions,
			generate_series(0, 95) AS copy
		GROUP BY day ORDER BY day;
		\if :has_roaring
		CREATE TABLE roaring AS SELECT day, sliceset_to_roaring(s)::roaringbitmap AS s FROM slicing;
		\endif
		VACUUM (FREEZE, ANALYZE);
		CHECKPOINT;
	END
}

# Writes four sets again, into the holes that a tenth of many small ones have left.
scatter_days() {
	run_sql --set=table="$1" --set=filler="$2" <<-'END'
		CREATE UNLOGGED TABLE days AS SELECT * FROM :"table" WHERE day <= 4;
		TRUNCATE :"table";
		ALTER TABLE :"table" SET UNLOGGED;
		INSERT INTO :"table" SELECT -n, filler
		FROM (SELECT sliceset_agg(3 * n) AS s FROM generate_series(0, 87000) AS n) AS thirds,
			LATERAL (SELECT :filler OFFSET 0) AS typed (filler), generate_series(1, 16000) AS n;
		DELETE FROM :"table" WHERE hashint4(day) % 10 = 0;
		VACUUM :"table";
		INSERT INTO :"table" TABLE days;
		DROP TABLE days;
		VACUUM (FREEZE, ANALYZE) :"table";
	END
}

forget_files() {
	local data file
	data=$(ask --command='SHOW data_directory')
	for file in $(ask --command="SELECT pg_relation_filepath(reltoastrelid) FROM pg_class
		WHERE relname IN ('slicing', 'roaring')"); do
		dd of="$data/$file" oflag=nocache conv=notrunc,fdatasync count=0 status=none
	done
}

# time_query WORK SYSTEM QUERY: prints work|system|seconds|answer.
time_query() {
	[[ $1 != *disk* ]] || forget_files
	ask --set=work="$1" --set=system="$2" --set=query="$3" <<-'END'
		SELECT :'work', :'system', * FROM bench.time(:'query');
	END
}

# compare WORK OURS THEIRS
compare() {
	local pass
	time_query "$1" slicing "$2" >/dev/null
	[[ $has_roaring == f ]] || time_query "$1" roaring "$3" >/dev/null
	for ((pass = 1; pass <= passes; pass++)); do
		time_query "$1" slicing "$2"
		PGOPTIONS='-c effective_io_concurrency=0' time_query "$1" 'not reading ahead' "$2"
		[[ $has_roaring == f ]] || time_query "$1" roaring "$3"
	done
}

compare_union() {
	compare "cold, from $1: union of the days" \
		'SELECT cardinality(sliceset_union_agg(s)) FROM slicing WHERE day > 0' \
		'SELECT rb_or_cardinality_agg(s) FROM roaring WHERE day > 0'
}

if [[ ${1:-} == measure ]]; then
	passes=$2
	load_days
	has_roaring=$(ask --command="SELECT bench.has('roaring')")
	for place in "the system's cache" disk; do
		compare_union "$place"
		compare "cold, from $place: cardinality(a && b)" \
			'SELECT sum(cardinality(a.s && b.s)) FROM slicing a JOIN slicing b ON b.day = a.day + 7' \
			'SELECT sum(rb_and_cardinality(a.s, b.s)) FROM roaring a JOIN roaring b ON b.day = a.day + 7'
	done
	scatter_days slicing s
	[[ $has_roaring == f ]] || scatter_days roaring 'sliceset_to_roaring(s)::roaringbitmap'
	compare_union "the system's cache, scattered"
	compare_union 'disk, scattered'
	exit
fi

[[ $(ask --command="SELECT bench.wants('cold, from ')") == t ]] || exit 0
SERVER_SETTINGS=$'shared_buffers = 32MB\nautovacuum = off\njit = off\nmax_wal_size = 2GB' \
	scripts/with-server bash "$0" measure "$(ask --command='SELECT passes FROM bench.settings')" |
	run_sql --command='CREATE TEMPORARY TABLE cold (work text, system text, seconds float8, answer text)' \
		--command="COPY cold FROM STDIN (DELIMITER '|')" --command="
		DO \$\$ DECLARE run record; BEGIN
			ASSERT (SELECT count(DISTINCT (work, answer)) = count(DISTINCT work) FROM cold),
				'the answers differ';
			FOR run IN SELECT work, system, percentile_cont(0.5) WITHIN GROUP (ORDER BY seconds)
				FROM cold GROUP BY 1, 2 ORDER BY 1, 2 DESC
			LOOP
				CALL bench.record(run.work, run.system, 1000 * run.percentile_cont, 'ms');
			END LOOP;
		END \$\$"
