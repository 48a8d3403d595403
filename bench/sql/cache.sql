-- A join by range hands one call ten stored filters in turn. Beside it is the
-- same join with the filters copied into memory first.

CREATE TABLE filters AS
SELECT id >> 20 AS part, sliceset_agg(id) AS s
FROM (SELECT generate_series(0, (10 << 20) - 1, 3) AS id) AS ids GROUP BY 1;
CREATE TABLE brands AS
SELECT brand, part, sliceset_agg((part << 20) + (n * 5003 + brand) % (1 << 20)) AS s
FROM generate_series(1, 500) AS brand, generate_series(0, 9) AS part, generate_series(1, 200) AS n
GROUP BY 1, 2 ORDER BY 1, 2;
VACUUM (FREEZE, ANALYZE) filters, brands;

\set counts 'SELECT sum(cardinality(brands.s && filters.s)) FROM filters JOIN brands USING (part)'
CALL bench.compare('ten stored sets in turn', 1, 'ms', 'slicing', :'counts',
	'copied first',
	'WITH filters AS MATERIALIZED (SELECT part, sliceset_union_agg(s) AS s FROM filters GROUP BY 1) '
		|| :'counts');

DROP TABLE filters, brands;
