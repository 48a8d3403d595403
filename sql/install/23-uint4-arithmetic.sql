-- uint4 with numeric and the floats. Each operation is that of bigint, and the
-- planner inlines it.

@since 1.1.0
-- Casts do not chain, so only one type fits each of these, and never exactly.
--
-- uint4_operand: an operator that took uint4 itself would also fit "5 * 1.5",
-- through the cast from integer, and make that ambiguous.
-- uint4_numeric_operand: a % that took numeric itself would also fit "u % 2".
@table uint4_operands
name                  | model   | io       | meaning
uint4_operand         | bigint  | int8     | a uint4 that meets a numeric or a float
uint4_numeric_operand | numeric | numeric_ | a numeric that meets a uint4
@end
@for uint4_operands
CREATE TYPE ${name};

CREATE FUNCTION ${name}_in(cstring, oid, integer) RETURNS ${name}
	AS '${io}in'
	LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ${name}_in(cstring, oid, integer) IS 'text input';

CREATE FUNCTION ${name}_out(${name}) RETURNS cstring
	AS '${io}out'
	LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ${name}_out(${name}) IS 'text output';

CREATE TYPE ${name} (
	INPUT = ${name}_in, OUTPUT = ${name}_out,
	LIKE = ${model}, CATEGORY = 'N');
COMMENT ON TYPE ${name} IS '${meaning}';
CREATE CAST (${name} AS ${model}) WITHOUT FUNCTION;

@end
CREATE CAST (numeric AS uint4_numeric_operand) WITHOUT FUNCTION AS IMPLICIT;

CREATE FUNCTION uint4_to_operand(uint4) RETURNS uint4_operand
	AS 'MODULE_PATHNAME', 'uint4_to_int8'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_to_operand(uint4) IS 'convert uint4 to uint4_operand';
CREATE CAST (uint4 AS uint4_operand) WITH FUNCTION uint4_to_operand(uint4) AS IMPLICIT;

-- double precision itself is a preferred type, and would capture the untyped
-- side of "u * $1", which is a bigint.
CREATE DOMAIN uint4_float_operand AS double precision;
COMMENT ON DOMAIN uint4_float_operand IS 'a float that meets a uint4';

@table uint4_fraction_pairs
left                | right               | common           | x          | y
uint4_operand       | numeric             | numeric          | $1::bigint | $2
numeric             | uint4_operand       | numeric          | $1         | $2::bigint
uint4_operand       | uint4_float_operand | double precision | $1::bigint | $2
uint4_float_operand | uint4_operand       | double precision | $1         | $2::bigint
@end
@table uint4_fraction_operators
name | op | result    | meaning
add  | +  | ${common} | add
sub  | -  | ${common} | subtract
mul  | *  | ${common} | multiply
div  | /  | ${common} | divide
eq   | =  | boolean   | equal
ne   | <> | boolean   | not equal
lt   | <  | boolean   | less than
le   | <= | boolean   | less than or equal
gt   | >  | boolean   | greater than
ge   | >= | boolean   | greater than or equal
@end
@for uint4_fraction_operators
@for uint4_fraction_pairs
CREATE FUNCTION uint4_operand_${name}(${left}, ${right}) RETURNS ${result}
	LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
	RETURN ${x}::${common} OPERATOR(pg_catalog.${op}) ${y}::${common};
COMMENT ON FUNCTION uint4_operand_${name}(${left}, ${right}) IS '${meaning}';
CREATE OPERATOR ${op} (
	LEFTARG = ${left}, RIGHTARG = ${right}, FUNCTION = uint4_operand_${name});
COMMENT ON OPERATOR ${op} (${left}, ${right}) IS '${meaning}';

@end
@end
-- bigint has no ^ of its own, so here the preferred type must decide as it does
-- for bigint.
@table uint4_irregular_operators
name  | op | left                  | right                 | common           | x          | y
mod   | %  | uint4_operand         | uint4_numeric_operand | numeric          | $1::bigint | $2
mod   | %  | uint4_numeric_operand | uint4_operand         | numeric          | $1         | $2::bigint
power | ^  | uint4_operand         | numeric               | numeric          | $1::bigint | $2
power | ^  | numeric               | uint4_operand         | numeric          | $1         | $2::bigint
power | ^  | uint4_operand         | double precision      | double precision | $1::bigint | $2
power | ^  | double precision      | uint4_operand         | double precision | $1         | $2::bigint
power | ^  | uint4_operand         | uint4_operand         | double precision | $1::bigint | $2::bigint
@end
@for uint4_irregular_operators
CREATE FUNCTION ${name}(${left}, ${right}) RETURNS ${common}
	LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
	RETURN pg_catalog.${name}(${x}::${common}, ${y}::${common});
COMMENT ON FUNCTION ${name}(${left}, ${right}) IS 'as for bigint';
CREATE OPERATOR ${op} (LEFTARG = ${left}, RIGHTARG = ${right}, FUNCTION = ${name});
COMMENT ON OPERATOR ${op} (${left}, ${right}) IS 'as for bigint';

@end
@table uint4_float_functions
name
cbrt
ceil
ceiling
exp
floor
ln
log
log10
round
sign
sqrt
trunc
@end
@for uint4_float_functions
CREATE FUNCTION ${name}(uint4_operand) RETURNS double precision
	LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
	RETURN pg_catalog.${name}($1::bigint::double precision);
COMMENT ON FUNCTION ${name}(uint4_operand) IS 'as for bigint';

@end
@end
