-- uint4: btree and hash classes

CREATE FUNCTION uint4_sortsupport(internal) RETURNS void
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uint4_sortsupport(internal) IS 'sort support';

CREATE OPERATOR CLASS uint4_ops DEFAULT FOR TYPE uint4 USING btree AS
	OPERATOR 1 <, OPERATOR 2 <=, OPERATOR 3 =, OPERATOR 4 >=, OPERATOR 5 >,
	FUNCTION 1 uint4_cmp(uint4, uint4),
	FUNCTION 2 uint4_sortsupport(internal),
	FUNCTION 4 btequalimage(oid);

-- With these, an index on uint4 serves a literal or a column of a signed type.
ALTER OPERATOR FAMILY uint4_ops USING btree ADD
	OPERATOR 1 < (uint4, smallint),
	OPERATOR 2 <= (uint4, smallint),
	OPERATOR 3 = (uint4, smallint),
	OPERATOR 4 >= (uint4, smallint),
	OPERATOR 5 > (uint4, smallint),
	FUNCTION 1 uint4_cmp(uint4, smallint),

	OPERATOR 1 < (smallint, uint4),
	OPERATOR 2 <= (smallint, uint4),
	OPERATOR 3 = (smallint, uint4),
	OPERATOR 4 >= (smallint, uint4),
	OPERATOR 5 > (smallint, uint4),
	FUNCTION 1 uint4_cmp(smallint, uint4),

	OPERATOR 1 < (uint4, integer),
	OPERATOR 2 <= (uint4, integer),
	OPERATOR 3 = (uint4, integer),
	OPERATOR 4 >= (uint4, integer),
	OPERATOR 5 > (uint4, integer),
	FUNCTION 1 uint4_cmp(uint4, integer),

	OPERATOR 1 < (integer, uint4),
	OPERATOR 2 <= (integer, uint4),
	OPERATOR 3 = (integer, uint4),
	OPERATOR 4 >= (integer, uint4),
	OPERATOR 5 > (integer, uint4),
	FUNCTION 1 uint4_cmp(integer, uint4),

	OPERATOR 1 < (uint4, bigint),
	OPERATOR 2 <= (uint4, bigint),
	OPERATOR 3 = (uint4, bigint),
	OPERATOR 4 >= (uint4, bigint),
	OPERATOR 5 > (uint4, bigint),
	FUNCTION 1 uint4_cmp(uint4, bigint),

	OPERATOR 1 < (bigint, uint4),
	OPERATOR 2 <= (bigint, uint4),
	OPERATOR 3 = (bigint, uint4),
	OPERATOR 4 >= (bigint, uint4),
	OPERATOR 5 > (bigint, uint4),
	FUNCTION 1 uint4_cmp(bigint, uint4);

-- A family must compare any two of its types, so it lists the built-in
-- operators too. Joining integer_ops instead would not survive pg_upgrade.
ALTER OPERATOR FAMILY uint4_ops USING btree ADD
	OPERATOR 1 < (smallint, smallint),
	OPERATOR 2 <= (smallint, smallint),
	OPERATOR 3 = (smallint, smallint),
	OPERATOR 4 >= (smallint, smallint),
	OPERATOR 5 > (smallint, smallint),
	FUNCTION 1 btint2cmp(smallint, smallint),

	OPERATOR 1 < (smallint, integer),
	OPERATOR 2 <= (smallint, integer),
	OPERATOR 3 = (smallint, integer),
	OPERATOR 4 >= (smallint, integer),
	OPERATOR 5 > (smallint, integer),
	FUNCTION 1 btint24cmp(smallint, integer),

	OPERATOR 1 < (smallint, bigint),
	OPERATOR 2 <= (smallint, bigint),
	OPERATOR 3 = (smallint, bigint),
	OPERATOR 4 >= (smallint, bigint),
	OPERATOR 5 > (smallint, bigint),
	FUNCTION 1 btint28cmp(smallint, bigint),

	OPERATOR 1 < (integer, smallint),
	OPERATOR 2 <= (integer, smallint),
	OPERATOR 3 = (integer, smallint),
	OPERATOR 4 >= (integer, smallint),
	OPERATOR 5 > (integer, smallint),
	FUNCTION 1 btint42cmp(integer, smallint),

	OPERATOR 1 < (integer, integer),
	OPERATOR 2 <= (integer, integer),
	OPERATOR 3 = (integer, integer),
	OPERATOR 4 >= (integer, integer),
	OPERATOR 5 > (integer, integer),
	FUNCTION 1 btint4cmp(integer, integer),

	OPERATOR 1 < (integer, bigint),
	OPERATOR 2 <= (integer, bigint),
	OPERATOR 3 = (integer, bigint),
	OPERATOR 4 >= (integer, bigint),
	OPERATOR 5 > (integer, bigint),
	FUNCTION 1 btint48cmp(integer, bigint),

	OPERATOR 1 < (bigint, smallint),
	OPERATOR 2 <= (bigint, smallint),
	OPERATOR 3 = (bigint, smallint),
	OPERATOR 4 >= (bigint, smallint),
	OPERATOR 5 > (bigint, smallint),
	FUNCTION 1 btint82cmp(bigint, smallint),

	OPERATOR 1 < (bigint, integer),
	OPERATOR 2 <= (bigint, integer),
	OPERATOR 3 = (bigint, integer),
	OPERATOR 4 >= (bigint, integer),
	OPERATOR 5 > (bigint, integer),
	FUNCTION 1 btint84cmp(bigint, integer),

	OPERATOR 1 < (bigint, bigint),
	OPERATOR 2 <= (bigint, bigint),
	OPERATOR 3 = (bigint, bigint),
	OPERATOR 4 >= (bigint, bigint),
	OPERATOR 5 > (bigint, bigint),
	FUNCTION 1 btint8cmp(bigint, bigint);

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

ALTER OPERATOR FAMILY uint4_ops USING hash ADD
	OPERATOR 1 = (uint4, smallint),
	OPERATOR 1 = (smallint, uint4),
	OPERATOR 1 = (uint4, integer),
	OPERATOR 1 = (integer, uint4),
	OPERATOR 1 = (uint4, bigint),
	OPERATOR 1 = (bigint, uint4),
	OPERATOR 1 = (smallint, smallint),
	OPERATOR 1 = (smallint, integer),
	OPERATOR 1 = (smallint, bigint),
	OPERATOR 1 = (integer, smallint),
	OPERATOR 1 = (integer, integer),
	OPERATOR 1 = (integer, bigint),
	OPERATOR 1 = (bigint, smallint),
	OPERATOR 1 = (bigint, integer),
	OPERATOR 1 = (bigint, bigint),
	FUNCTION 1 hashint2(smallint),
	FUNCTION 2 hashint2extended(smallint, bigint),
	FUNCTION 1 hashint4(integer),
	FUNCTION 2 hashint4extended(integer, bigint),
	FUNCTION 1 hashint8(bigint),
	FUNCTION 2 hashint8extended(bigint, bigint);

