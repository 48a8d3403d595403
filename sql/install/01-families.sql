@table set_types
set        | bits | release | key    | key_order | preferred | members
sliceset   | 32   | 1.0.0   | uint4  | uint4_cmp | true      | 0 to 4294967295
sliceset64 | 64   | 1.1.0   | bigint | btint8cmp | false     | -9223372036854775808 to 9223372036854775807
@end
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
