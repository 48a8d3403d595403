# From PostgreSQL 16, a caller can ask for bad input to be reported, not raised.
use strict;
use warnings;

use SlicingTest qw(query start_node);
use Test::More;

my $node = start_node('main');
plan skip_all => 'soft input errors need PostgreSQL 16'
  if query($node, 'SHOW server_version_num') < 160000;

for my $case (
	[ sliceset => '{1,2..5}',     't|' ],
	[ sliceset => '{1,x}',        'f|22P02' ],
	[ sliceset => '{1',           'f|22P02' ],
	[ sliceset => 'ss:AQEB',      'f|22P02' ],
	[ sliceset => '{4294967296}', 'f|22003' ],
	[ sliceset => '{-1}',         'f|22003' ],
	[ uint4    => '4294967295',   't|' ],
	[ uint4    => 'x',            'f|22P02' ],
	[ uint4    => '4294967296',   'f|22003' ],
	[ uint4    => '9' x 30,       'f|22003' ])
{
	my ($type, $text, $expected) = @{$case};
	is( query(
			$node, qq{
			SELECT pg_input_is_valid('$text', '$type'), sql_error_code
			FROM pg_input_error_info('$text', '$type')}),
		$expected,
		"$text as $type");
}

done_testing();
