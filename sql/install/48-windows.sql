@since 1.1.0
-- Support for aggregates of sets over a sliding frame.

@table frame_steps
name   | meaning
add    | transition
remove | inverse transition
@end
@table frame_arguments
types
internal, ${set}
internal, ${set}, bigint
@end
@table frame_questions
name
union
intersect
xor
at_least
@end
@table frame_answers
suffix | result
""     | ${set}
_count | bigint
@end
@for set_types
@for frame_steps
@for frame_arguments
CREATE FUNCTION ${set}_window_${name}(${types}) RETURNS internal
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE PARALLEL SAFE COST 30;
COMMENT ON FUNCTION ${set}_window_${name}(${types}) IS
	'moving-aggregate ${meaning} function';

@end
@for member_types
CREATE FUNCTION ${set}_window_${name}(internal, ${type}) RETURNS internal
	AS 'MODULE_PATHNAME', '${set}_window_${name}_${code}'
	LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10;
COMMENT ON FUNCTION ${set}_window_${name}(internal, ${type}) IS
	'moving-aggregate ${meaning} function';

@end
@end
CREATE FUNCTION ${set}_window_narrow(internal, ${set}) RETURNS internal
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE PARALLEL SAFE COST 30;
COMMENT ON FUNCTION ${set}_window_narrow(internal, ${set}) IS
	'moving-aggregate transition function';

@for frame_questions
@for frame_answers
CREATE FUNCTION ${set}_window_${name}${suffix}(internal) RETURNS ${result}
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE PARALLEL SAFE COST 30;
COMMENT ON FUNCTION ${set}_window_${name}${suffix}(internal) IS
	'moving-aggregate final function';

@end
@end
@end
@end
