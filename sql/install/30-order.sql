-- The btree and hash classes of sets

@for set_types
@since ${release}
CREATE OPERATOR CLASS ${set}_ops DEFAULT FOR TYPE ${set} USING btree AS
	OPERATOR 1 <, OPERATOR 2 <=, OPERATOR 3 =, OPERATOR 4 >=, OPERATOR 5 >,
	FUNCTION 1 ${set}_cmp(${set}, ${set}),
	FUNCTION 4 btequalimage(oid);

CREATE FUNCTION ${set}_hash(${set}) RETURNS integer
	AS 'MODULE_PATHNAME', 'sliceset_hash'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION ${set}_hash(${set}) IS 'hash';

CREATE FUNCTION ${set}_hash_extended(${set}, bigint) RETURNS bigint
	AS 'MODULE_PATHNAME', 'sliceset_hash_extended'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION ${set}_hash_extended(${set}, bigint) IS
	'hash with a seed';

CREATE OPERATOR CLASS ${set}_ops DEFAULT FOR TYPE ${set} USING hash AS
	OPERATOR 1 =,
	FUNCTION 1 ${set}_hash(${set}),
	FUNCTION 2 ${set}_hash_extended(${set}, bigint);

@end
@end
