#!/usr/bin/env perl
# Writes a random repository to FOLDER/old, and copies with one edit each to FOLDER/1, FOLDER/2 and so on.
# Usage: random-changes.pl SEED FOLDER
#
# It prints a line for each copy, with tabs between: its number, the verdict, the tool that deploys it, the number of clusters,
# the kind of edit, what was edited, and where. The copies share unchanged files with the original through hard links.
use strict;
use warnings;
use File::Basename qw(dirname);
use File::Path qw(make_path);
use lib dirname(__FILE__);
use Changes::Edits qw(@EDITS random_edit);
use Changes::Repository qw(random_repository);
use Changes::Verdict qw(summarize verdict);

@ARGV == 2 or die "Usage: random-changes.pl SEED FOLDER\n";
my ($seed, $top) = @ARGV;
srand $seed;
$SIG{__WARN__} = sub { die @_ };

my $repository = random_repository((qw(flux argo kustomize flux))[$seed % 4], 'prod', $seed % 8 < 4 ? () : 'staging');

sub write_tree {
    my ($name, $files) = @_;
    my %made;
    for my $path (keys %$files) {
        my $file = "$top/$name/$path";
        make_path(dirname($file)) unless $made{dirname($file)}++;
        next if $files->{$path} eq ($repository->{files}{$path} // '') && link "$top/old/$path", $file;
        open my $out, '>', $file or die "$file: $!\n";
        print $out $files->{$path};
        close $out or die "$file: $!\n";
    }
}

-e $top and die "$top exists\n";
write_tree('old', $repository->{files});
my $old = summarize($repository);
$old->{sound} or die "a build or a Route of the unedited repository does not work\n";

# Each kind of edit, more of the common ones, and some that few other rounds would make.
my @rounds = ((map { [$_] } @EDITS, ('change a scalar') x 5, ('delete a line') x 3),
    (map { ['change a scalar', $_] } 'chart template', 'remote base', 'variables', 'Jsonnet'),
    (map { ['delete a file and its mention', $_] } qw(ReferenceGrant Namespace)), ['delete a block', 'variables']);
my $number = 0;
for my $round (@rounds) {
    my ($edit) = @$round;
    my ($files, $subject, $place) = random_edit($repository->{files}, @$round) or next;
    write_tree(++$number, $files);
    my $verdict = verdict($old, summarize({%$repository, files => $files}));
    die "the model is wrong: $edit at $place: $verdict\n" if $edit eq 'add a comment' && $verdict ne 'same';
    print join("\t", $number, $verdict, $repository->{tool}, scalar @{$repository->{clusters}}, $edit, $subject, $place), "\n";
}
