# Every file that states the version states the same one, the released scripts
# are unchanged and installed, and the library has every function that they name.
use strict;
use warnings;

use Digest::SHA    qw(sha256_hex);
use File::Basename qw(basename);
use JSON::PP       qw(decode_json);
use PostgreSQL::Test::Utils;
use SlicingTest qw(releases_of);
use Test::More;

my ($version) = slurp_file('slicing.control') =~ /default_version = '(.*)'/;
my $meta = decode_json(slurp_file('META.json'));

is($meta->{version}, $version, 'the PGXN distribution');
for my $name (qw(slicing slicing_facets))
{
	my $extension = $meta->{provides}{$name};
	is($extension->{version}, $version, "$name in it");
	like(slurp_file($extension->{file}), qr/default_version = '\Q$version\E'/, 'its control file');
	ok(-f $extension->{docfile}, 'its manual');
}
like(slurp_file('debian/changelog'),
	qr/\Aslicing \(\Q$version\E\)/, 'the Debian package');
ok(-d "test/fixtures/$version", 'the fixtures');

my ($share, $libraries) = split /\n/,
  (run_command([qw(pg_config --sharedir --pkglibdir)]))[0];
my ($exports) = run_command([ qw(nm -D --defined-only), "$libraries/slicing.so" ]);
my %is_exported = map { $_ => 1 } $exports =~ / T (\w+)$/mg;

my @releases = releases_of('slicing');
ok(-f "$share/extension/slicing--$_.sql", "the script $_ is installed")
  for $version, map { "$_--$version" } grep { $_ ne $version } $releases[-1];

ok(-f "$share/extension/slicing_facets--$version.sql", 'and that of slicing_facets');

my %checksums = reverse split q{ }, slurp_file('sql/released/SHA256SUMS');
is_deeply(
	[ map { basename($_) } glob 'sql/released/*.sql' ],
	[ sort keys %checksums ],
	'each released script has a checksum');

for my $name (sort keys %checksums)
{
	my $script = slurp_file("sql/released/$name");
	is(sha256_hex($script), $checksums{$name}, "$name is as it was released");
	is(sha256_hex(slurp_file("$share/extension/$name")),
		$checksums{$name}, 'and is installed so');

	# pg_upgrade looks each of them up, whichever version a database has.
	my @symbols;
	while ($script =~ /FUNCTION (\w+)\([^;]*'MODULE_PATHNAME'(?:,\s*'(\w+)')?/g)
	{
		push @symbols, $2 // $1;
	}
	is( scalar @symbols,
		scalar(() = $script =~ /MODULE_PATHNAME/g),
		'its ' . @symbols . ' C functions are found');
	is_deeply(
		[ grep { !$is_exported{$_} || !$is_exported{"pg_finfo_$_"} } @symbols ],
		[], 'and the library exports them');
}

done_testing();
