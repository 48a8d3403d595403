-- uint4: min and max, and the btree and hash classes

@table extremes
aggregate | step    | op | meaning
min       | smaller | <  | minimum
max       | larger  | >  | maximum
@end
@for extremes
CREATE FUNCTION uint4_${step}(uint4, uint4) RETURNS uint4
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_${step}(uint4, uint4) IS '${step} of two';
CREATE AGGREGATE ${aggregate}(uint4) (
	SFUNC = uint4_${step}, STYPE = uint4, COMBINEFUNC = uint4_${step},
	SORTOP = ${op}, PARALLEL = SAFE);
COMMENT ON AGGREGATE ${aggregate}(uint4) IS '${meaning} value';

@end
CREATE FUNCTION uint4_sortsupport(internal) RETURNS void
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uint4_sortsupport(internal) IS 'sort support';

CREATE OPERATOR CLASS uint4_ops DEFAULT FOR TYPE uint4 USING btree AS
	OPERATOR 1 <, OPERATOR 2 <=, OPERATOR 3 =, OPERATOR 4 >=, OPERATOR 5 >,
	FUNCTION 1 uint4_cmp(uint4, uint4),
	FUNCTION 2 uint4_sortsupport(internal),
	FUNCTION 4 btequalimage(oid);

-- On these 32 bits, hashint4 agrees with the signed types for equal values.
CREATE FUNCTION uint4_hash(uint4) RETURNS integer
	AS 'hashint4'
	LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_hash(uint4) IS 'hash';

CREATE FUNCTION uint4_hash_extended(uint4, bigint) RETURNS bigint
	AS 'hashint4extended'
	LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_hash_extended(uint4, bigint) IS 'hash with a seed';

CREATE OPERATOR CLASS uint4_ops DEFAULT FOR TYPE uint4 USING hash AS
	OPERATOR 1 =,
	FUNCTION 1 uint4_hash(uint4),
	FUNCTION 2 uint4_hash_extended(uint4, bigint);

@table uint4_family_pairs
left     | right    | compare
uint4    | smallint | uint4_cmp
smallint | uint4    | uint4_cmp
uint4    | integer  | uint4_cmp
integer  | uint4    | uint4_cmp
uint4    | bigint   | uint4_cmp
bigint   | uint4    | uint4_cmp
smallint | smallint | btint2cmp
smallint | integer  | btint24cmp
smallint | bigint   | btint28cmp
integer  | smallint | btint42cmp
integer  | integer  | btint4cmp
integer  | bigint   | btint48cmp
bigint   | smallint | btint82cmp
bigint   | integer  | btint84cmp
bigint   | bigint   | btint8cmp
@end
-- With these, an index on uint4 serves a literal or a column of a signed type.
-- A family must compare any two of its types, so it lists the built-in
-- operators too. Joining integer_ops instead would not survive pg_upgrade.
@for uint4_family_pairs
ALTER OPERATOR FAMILY uint4_ops USING btree ADD
	OPERATOR 1 < (${left}, ${right}),
	OPERATOR 2 <= (${left}, ${right}),
	OPERATOR 3 = (${left}, ${right}),
	OPERATOR 4 >= (${left}, ${right}),
	OPERATOR 5 > (${left}, ${right}),
	FUNCTION 1 ${compare}(${left}, ${right});
ALTER OPERATOR FAMILY uint4_ops USING hash ADD OPERATOR 1 = (${left}, ${right});

@end
@for signed_types
ALTER OPERATOR FAMILY uint4_ops USING hash ADD
	FUNCTION 1 hash${code}(${type}),
	FUNCTION 2 hash${code}extended(${type}, bigint);

@end
