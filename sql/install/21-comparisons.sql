-- Comparisons. Sets are ordered as the arrays of their members are.

@table comparisons
name | op | commutator | negator | estimator | options          | meaning
eq   | =  | =          | <>      | eq        | , HASHES, MERGES | equal
ne   | <> | <>         | =       | neq       | ""               | not equal
lt   | <  | >          | >=      | scalarlt  | ""               | less than
le   | <= | >=         | >       | scalarle  | ""               | less than or equal
gt   | >  | <          | <=      | scalargt  | ""               | greater than
ge   | >= | <=         | <       | scalarge  | ""               | greater than or equal
@end
@table ordered_pairs
family     | left       | right      | symbol     | cost | release
uint4      | uint4      | uint4      | uint4      | 1    | 1.0.0
uint4      | uint4      | smallint   | uint4_int2 | 1    | 1.0.0
uint4      | smallint   | uint4      | int2_uint4 | 1    | 1.0.0
uint4      | uint4      | integer    | uint4_int4 | 1    | 1.0.0
uint4      | integer    | uint4      | int4_uint4 | 1    | 1.0.0
uint4      | uint4      | bigint     | uint4_int8 | 1    | 1.0.0
uint4      | bigint     | uint4      | int8_uint4 | 1    | 1.0.0
sliceset   | sliceset   | sliceset   | sliceset   | 5    | 1.0.0
sliceset64 | sliceset64 | sliceset64 | sliceset   | 5    | 1.1.0
@end
@for ordered_pairs
@since ${release}
@for comparisons
CREATE FUNCTION ${family}_${name}(${left}, ${right}) RETURNS boolean
	AS 'MODULE_PATHNAME', '${symbol}_${name}'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF COST ${cost};
COMMENT ON FUNCTION ${family}_${name}(${left}, ${right}) IS '${meaning}';
CREATE OPERATOR ${op} (
	LEFTARG = ${left}, RIGHTARG = ${right}, FUNCTION = ${family}_${name},
	COMMUTATOR = ${commutator}, NEGATOR = ${negator}${options},
	RESTRICT = ${estimator}sel, JOIN = ${estimator}joinsel);
COMMENT ON OPERATOR ${op} (${left}, ${right}) IS '${meaning}';

@end
CREATE FUNCTION ${family}_cmp(${left}, ${right}) RETURNS integer
	AS 'MODULE_PATHNAME', '${symbol}_cmp'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF COST ${cost};
COMMENT ON FUNCTION ${family}_cmp(${left}, ${right}) IS 'less-equal-greater';

@end
@end
