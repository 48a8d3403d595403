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

-- With these, an index on uint4 serves a literal or a column of a signed type.
-- Joining integer_ops instead would not survive pg_upgrade.
@table uint4_mixed_pairs
left     | right
uint4    | smallint
smallint | uint4
uint4    | integer
integer  | uint4
uint4    | bigint
bigint   | uint4
@end
@for uint4_mixed_pairs
ALTER OPERATOR FAMILY uint4_ops USING btree ADD
	OPERATOR 1 < (${left}, ${right}),
	OPERATOR 2 <= (${left}, ${right}),
	OPERATOR 3 = (${left}, ${right}),
	OPERATOR 4 >= (${left}, ${right}),
	OPERATOR 5 > (${left}, ${right}),
	FUNCTION 1 uint4_cmp(${left}, ${right});
ALTER OPERATOR FAMILY uint4_ops USING hash ADD OPERATOR 1 = (${left}, ${right});

@end
-- A family must compare any two of its types, if only to sort for a merge join.
-- But a built-in operator that is listed in one more family changes the plans of
-- queries that have nothing to do with us. So ours list twins, such as ^=^.
@table signed_pairs
left     | right    | code
smallint | smallint | int2
smallint | integer  | int24
smallint | bigint   | int28
integer  | smallint | int42
integer  | integer  | int4
integer  | bigint   | int48
bigint   | smallint | int82
bigint   | integer  | int84
bigint   | bigint   | int8
@end
@since 1.1.0
CREATE FUNCTION uint4_twin_support(internal) RETURNS internal
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uint4_twin_support(internal) IS
	'lets the twin of = use an index on a signed type';

@for signed_pairs
@for comparisons
CREATE FUNCTION uint4_twin_${name}(${left}, ${right}) RETURNS boolean
	AS '${code}${name}'
	LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_twin_${name}(${left}, ${right}) IS '${meaning}';
CREATE OPERATOR ^${op}^ (
	LEFTARG = ${left}, RIGHTARG = ${right}, FUNCTION = uint4_twin_${name},
	COMMUTATOR = ^${commutator}^, NEGATOR = ^${negator}^${options},
	RESTRICT = ${estimator}sel, JOIN = ${estimator}joinsel);
COMMENT ON OPERATOR ^${op}^ (${left}, ${right}) IS '${meaning}, for uint4_ops';

@end
ALTER FUNCTION uint4_twin_eq(${left}, ${right}) SUPPORT uint4_twin_support;

@end
@end
@for signed_pairs
@update 1.1.0
ALTER OPERATOR FAMILY uint4_ops USING btree DROP
	OPERATOR 1 (${left}, ${right}), OPERATOR 2 (${left}, ${right}),
	OPERATOR 3 (${left}, ${right}), OPERATOR 4 (${left}, ${right}),
	OPERATOR 5 (${left}, ${right});
ALTER OPERATOR FAMILY uint4_ops USING hash DROP OPERATOR 1 (${left}, ${right});
@end
@since 1.1.0
ALTER OPERATOR FAMILY uint4_ops USING btree ADD
	OPERATOR 1 ^<^ (${left}, ${right}),
	OPERATOR 2 ^<=^ (${left}, ${right}),
	OPERATOR 3 ^=^ (${left}, ${right}),
	OPERATOR 4 ^>=^ (${left}, ${right}),
	OPERATOR 5 ^>^ (${left}, ${right});
ALTER OPERATOR FAMILY uint4_ops USING hash ADD OPERATOR 1 ^=^ (${left}, ${right});
@end
ALTER OPERATOR FAMILY uint4_ops USING btree ADD
	FUNCTION 1 bt${code}cmp(${left}, ${right});

@end
@since 1.1.0
CREATE FUNCTION uint4_in_range(uint4, uint4, bigint, boolean, boolean) RETURNS boolean
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uint4_in_range(uint4, uint4, bigint, boolean, boolean) IS
	'window RANGE support';
ALTER OPERATOR FAMILY uint4_ops USING btree ADD
	FUNCTION 3 (uint4, bigint) uint4_in_range(uint4, uint4, bigint, boolean, boolean);

@end
@for signed_types
ALTER OPERATOR FAMILY uint4_ops USING hash ADD
	FUNCTION 1 hash${code}(${type}),
	FUNCTION 2 hash${code}extended(${type}, bigint);

@end
