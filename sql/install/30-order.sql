-- sliceset: btree and hash classes

CREATE OPERATOR CLASS sliceset_ops DEFAULT FOR TYPE sliceset USING btree AS
	OPERATOR 1 <, OPERATOR 2 <=, OPERATOR 3 =, OPERATOR 4 >=, OPERATOR 5 >,
	FUNCTION 1 sliceset_cmp(sliceset, sliceset),
	FUNCTION 4 btequalimage(oid);

CREATE FUNCTION sliceset_hash(sliceset) RETURNS integer
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION sliceset_hash(sliceset) IS 'hash';

CREATE FUNCTION sliceset_hash_extended(sliceset, bigint) RETURNS bigint
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION sliceset_hash_extended(sliceset, bigint) IS
	'hash with a seed';

CREATE OPERATOR CLASS sliceset_ops DEFAULT FOR TYPE sliceset USING hash AS
	OPERATOR 1 =,
	FUNCTION 1 sliceset_hash(sliceset),
	FUNCTION 2 sliceset_hash_extended(sliceset, bigint);

