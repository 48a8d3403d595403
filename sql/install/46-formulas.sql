@since 1.1.0
-- What the planner makes of a question about nested operations. These check the
-- types of their arguments.

CREATE FUNCTION sliceset_fusion_support(internal) RETURNS internal
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sliceset_fusion_support(internal) IS
	'planner support for questions about nested operations';

@table questions
suffix    | scalars                           | result   | options                                        | meaning
""        | ""                                | ${set} | STRICT COST 100                                | result
_count    | ""                                | bigint   | STRICT COST 60                                 | size
_any      | ""                                | boolean  | STRICT COST 40 SUPPORT sliceset_fusion_support | test for members
_contains | , bigint                          | boolean  | STRICT COST 15 SUPPORT sliceset_fusion_support | test for a member
_min      | ""                                | bigint   | STRICT COST 30                                 | smallest member
_max      | ""                                | bigint   | STRICT COST 30                                 | largest member
_nth      | , bigint                          | bigint   | STRICT COST 60                                 | n-th member
_rank     | , bigint                          | bigint   | STRICT COST 60                                 | rank of a value
_next_geq | , bigint                          | bigint   | STRICT COST 30                                 | next member
_prev_leq | , bigint                          | bigint   | STRICT COST 30                                 | previous member
_page     | , bigint, bigint, bigint, boolean | ${set} | COST 60                                        | page
@end
@table fused_functions
signature
${set}_except(${set}, ${set})
${set}_overlaps(${set}, ${set})
${set}_contains(${set}, ${set})
${set}_contained(${set}, ${set})
${set}_min(${set})
${set}_max(${set})
nth(${set}, bigint)
${set}_rank(${set}, bigint)
next_geq(${set}, bigint)
prev_leq(${set}, bigint)
${set}_page(${set}, bigint, bigint, bigint, boolean)
@end
@for set_types
@for questions
CREATE FUNCTION ${set}_eval${suffix}(text${scalars}, ${set}, VARIADIC "any")
	RETURNS ${result}
	AS 'MODULE_PATHNAME', 'sliceset_eval${suffix}'
	LANGUAGE C IMMUTABLE PARALLEL SAFE ${options};
COMMENT ON FUNCTION ${set}_eval${suffix}(text${scalars}, ${set}, VARIADIC "any") IS
	'${meaning} of a formula of sets';

@end
@for fused_functions
ALTER FUNCTION ${signature} SUPPORT sliceset_fusion_support;
@end
@end
@end
