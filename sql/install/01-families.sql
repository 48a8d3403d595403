@table signed_types
type     | code
smallint | int2
integer  | int4
bigint   | int8
@end
@table member_types
type     | code
smallint | int2
integer  | int4
bigint   | int8
uint4    | uint4
@end
