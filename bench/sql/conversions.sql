-- Text, arrays and unnest, for each member of the first lists.

\ir lib/lists.sql

CREATE TABLE forms AS
SELECT term, s::text AS as_text, s::integer[] AS as_array FROM lists WHERE false;
ALTER TABLE forms
	ALTER as_text SET STORAGE external, ALTER as_array SET STORAGE external;
INSERT INTO forms
SELECT term, s::text, s::integer[] FROM (
	SELECT *, sum(cardinality(s)) OVER (ORDER BY term) - cardinality(s) AS before
	FROM lists WHERE cardinality(s) < 1000000
) AS running WHERE before < 3000000;
VACUUM (FREEZE, ANALYZE) forms;
SELECT sum(cardinality(as_array)) AS members FROM forms \gset

\set each 'SELECT sum(%2$s) FROM forms JOIN %1$s USING (term)'
-- Only a loaded library's settings are passed on to the measured connections.
\if :has_roaring
LOAD 'roaringbitmap';
SET roaringbitmap.output_format = 'array';
\endif

CALL bench.compare_on_lists('text input', :members, 'ns', :'each',
	'cardinality(as_text::sliceset)', 'rb_cardinality(as_text::roaringbitmap)');
CALL bench.compare_on_lists('text output', :members, 'ns', :'each',
	'octet_length(s::text)', 'octet_length(s::text)');
CALL bench.compare_on_lists('from integer[]', :members, 'ns', :'each',
	'cardinality(as_array::sliceset)', 'rb_cardinality(rb_build(as_array))');
CALL bench.compare_on_lists('to integer[]', :members, 'ns', :'each',
	'cardinality(s::integer[])', 'cardinality(rb_to_array(s))');
CALL bench.compare_on_lists('unnest', :members, 'ns', $$
	SELECT max(member)
	FROM (SELECT %2$s AS member FROM forms JOIN %1$s USING (term)) AS members $$,
	'unnest(s)', 'rb_iterate(s)');

DROP TABLE forms;
