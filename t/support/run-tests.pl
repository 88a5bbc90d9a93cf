#!/usr/bin/perl
# Runs TAP tests in parallel as prove does, and ends with a list of what they skipped, which prove does not show.
# Usage: run-tests.pl TEST...   With GWHOST_NO_SKIPS=1, a skipped file or assertion is a failure.
use strict;
use warnings;
use TAP::Harness;

die "Usage: run-tests.pl TEST...\n" unless @ARGV;

# One job more than processors, since some tests mostly wait for a server or a timeout.
my $harness = TAP::Harness->new({exec => [], jobs => 1 + (`getconf _NPROCESSORS_ONLN` || 1), color => -t STDOUT ? 1 : 0});
my @skipped;
$harness->callback(made_parser => sub {
    my ($parser, $job) = @_;
    my $file = $job->[0];
    $parser->callback(plan => sub { push @skipped, "$file: " . $_[0]->explanation if $_[0]->has_skip });
    $parser->callback(test => sub { push @skipped, "$file: " . $_[0]->raw if $_[0]->has_skip });
});

my $passed = $harness->runtests(@ARGV)->all_passed;
print "Skipped: $_\n" for sort @skipped;
print "Nothing was skipped.\n" unless @skipped;
if (@skipped && $ENV{GWHOST_NO_SKIPS}) {
    print "Result: FAIL, because GWHOST_NO_SKIPS is set\n";
    exit 1;
}
exit($passed ? 0 : 1);
