# Usage: perl demo/read-lines.pl FOLDER
#
# Prints the lines of the text files under FOLDER as rows for COPY: an id, the
# file, the line's number, its text and its distinct words.

use strict;
use warnings;
use feature qw(fc unicode_strings);

use Encode             qw(decode);
use File::Find         qw(find);
use List::Util         qw(first uniq);
use Unicode::Normalize qw(NFC);

my $LONGEST_WORD = 100;                  # well within a btree entry
my $LARGEST_FILE = 256 * 1024 * 1024;    # a file is read whole
my $SNIFFED      = 4096;

# The mark of UTF-32LE starts with that of UTF-16LE, so it comes first.
my @BYTE_ORDER_MARKS = (
	[ "\xFF\xFE\0\0", 'UTF-32LE' ],
	[ "\0\0\xFE\xFF", 'UTF-32BE' ],
	[ "\xFF\xFE",     'UTF-16LE' ],
	[ "\xFE\xFF",     'UTF-16BE' ]);

# Bytes that are not UTF-8 are taken for Windows-1252, which extends Latin-1.
sub decode_line
{
	my ($bytes) = @_;
	return $bytes if $bytes !~ /[^[:ascii:]]/;
	return decode('UTF-8', $bytes, sub { decode('cp1252', pack 'C*', @_) });
}

# The wide encoding that a file starts in, if any. Without a mark, UTF-16 shows
# as Latin letters with a zero in every other byte.
sub wide_encoding
{
	my ($start) = @_;
	my $mark = first { index($start, $_->[0]) == 0 } @BYTE_ORDER_MARKS;
	return $mark->[1] if $mark;
	return 'UTF-16LE' if $start =~ /\A(?:[\t\n\r -~\xA0-\xFF]\0){4}/;
	return 'UTF-16BE' if $start =~ /\A(?:\0[\t\n\r -~\xA0-\xFF]){4}/;
	return;
}

# Returns a reference to the file's lines, or else the reason for skipping it.
sub lines_of
{
	my ($path) = @_;
	open my $file, '<:raw', $path or return 'unreadable';
	defined read($file, my $bytes, $SNIFFED) or return 'unreadable';
	my $wide = wide_encoding($bytes);
	return 'binary'      if !$wide && $bytes =~ /\0/;
	return 'over 256 MB' if -s $file > $LARGEST_FILE;
	$bytes .= do { local $/ = undef; <$file> // q{} };
	close $file;

	return [ split /\r*\n|\r/, decode($wide, $bytes) ] if $wide;
	return [ map { decode_line($_) } split /\r*\n|\r/, $bytes ];
}

# A field for COPY, free of the control characters that a terminal would obey.
sub field
{
	my ($text) = @_;
	return $text =~ s/[\p{Cc}\x{FEFF}]/ /gr =~ s/\\/\\\\/gr =~ s/^\s+|\s+$//gr;
}

sub words_of
{
	my ($text) = @_;
	return uniq grep { length() <= $LONGEST_WORD } NFC(fc $text) =~ /\w+/g;
}

# Paths from the current folder, leaving out hidden folders such as .git.
sub files_here
{
	my @paths;
	my $visit = sub {
		$File::Find::prune = 1 if -d && m{/\.[^/]+\z};
		push @paths, substr($_, 2) if -f;
	};
	find({ wanted => $visit, no_chdir => 1 }, q{.});
	@paths = sort @paths;
	return @paths;
}

my ($folder) = @ARGV;
chdir $folder or die "cannot enter $folder: $!\n";
binmode STDOUT, ':encoding(UTF-8)';

my @paths = files_here();
my ($id, $files, $reported, %skipped) = (0, 0, time);
for my $path (@paths)
{
	my $lines = lines_of($path);
	if (!ref $lines)
	{
		$skipped{$lines}++;
		next;
	}
	$files++;
	my ($name, $number) = (field(decode_line($path)), 0);
	for my $text (@{$lines})
	{
		$number++;
		$text =~ s/\e\[[\d;]*[[:alpha:]]//g;    # a log's colour codes
		my @words = words_of($text) or next;
		print join("\t", ++$id, $name, $number, field($text), "@words"), "\n";
		next if time < $reported + 2;
		$reported = time;
		warn "  $id lines so far, in file $files of " . @paths . "\n";
	}
}
warn "  skipped files that are $_: $skipped{$_}\n" for sort keys %skipped;
die "found no text to index in $folder\n" if $id == 0;
