# Every file that states the release's version states the same one.
use strict;
use warnings;

use JSON::PP qw(decode_json);
use PostgreSQL::Test::Utils;
use Test::More;

my ($version) = slurp_file('slicing.control') =~ /default_version = '(.*)'/;
my $meta = decode_json(slurp_file('META.json'));

is($meta->{version},                    $version, 'the PGXN distribution');
is($meta->{provides}{slicing}{version}, $version, 'the extension in it');
ok(-f $meta->{provides}{slicing}{$_}, "its $_ exists") for qw(file docfile);
like(slurp_file('debian/changelog'),
	qr/\Aslicing \(\Q$version\E\)/, 'the Debian package');
ok(-d "test/fixtures/$version", 'the fixtures');

done_testing();
