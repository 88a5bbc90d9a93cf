# The edits that people make to a repository. They work on its text, and know nothing of their effect.
package Changes::Edits;
use strict;
use warnings;
use Exporter 'import';
use File::Basename qw(basename dirname);
use File::Spec;
use List::Util qw(first);
use Changes::Deploy qw(normal_path);
use Changes::Random qw(pick chance);
use Changes::Yaml qw(indent_of);

our @EXPORT_OK = qw(@EDITS random_edit);

my %OTHER_VALUE = (true => 'false', PathPrefix => 'Exact', All => 'Same', Selector => 'All', Allow => 'Deny', Deny => 'Allow',
    Local => 'Cluster', web => 'secure', secure => 'web', public => 'internal', internal => 'public', prod => 'staging', staging => 'prod',
    'public-class' => 'internal-class', 'internal-class' => 'public-class');
my $IMAGE = qr/\b(?:image|newTag|tag): (?!v|\{)/;

# The model has no schemas, so it would not know that an object is refused without these, or with another value.
my $REQUIRED = qr/^ *(?:interval|prune|project):|\{\{-/;
my $FIXED_KEY = qr/^(?:apiVersion|kind|group|op|prune|project|server)$/;

# The files, and the document that is edited: its file, its lines and their range in the file.
my ($files, $path, @lines, $first, $last);

sub save { $files->{$path} = join '', map { "$_\n" } @lines }
sub pick_line { my ($wanted) = @_; pick(grep { $wanted->($lines[$_]) } $first .. $last) }

# The number of lines of the key or item at a line, with all that is below it.
sub extent {
    my ($at) = @_;
    return ((first { indent_of($lines[$_]) <= indent_of($lines[$at]) } $at + 1 .. $last) // $last + 1) - $at;
}

# What the document is, for the tally of what was edited.
sub subject {
    my ($path, $text) = @_;
    return 'Jsonnet' if $path =~ /\.jsonnet$/;
    return 'undeployed copy' if $text =~ /name: sample$/m;
    return 'chart template' if $path =~ m{/templates/};
    return 'chart' if $path =~ m{-chart/};
    return 'app-template' if $text =~ /^ *controllers:/m;
    return 'remote chart' if $text =~ /^ *route:/m;
    return 'remote base' if $text =~ /\?ref=/;
    return 'variables' if $text =~ /postBuild:|DOMAIN:/;
    return 'patch' if $path =~ /hostnames\.yaml$/ || $text =~ /^patches:/m;
    return 'kustomization' if $path =~ /kustomization\.yaml$/;
    return ($text =~ /^kind: (\w+)/m)[0];
}

# Chooses the subject first, so that rare ones are edited as often as common ones. What bootstraps a cluster stays as it is,
# and Jsonnet is edited only on request, since most edits are made for YAML.
sub choose_document {
    my ($subject) = @_;
    my %documents;
    for my $path (sort grep { /\.(?:yaml|jsonnet)$/ && !m{^bootstrap/|/flux-system/} } keys %$files) {
        my $line = 0;
        for my $text (split /^---\n/m, $files->{$path}) {
            my $count = $text =~ tr/\n//;
            push @{$documents{subject($path, $text)}}, [$path, $line, $line + $count - 1];
            $line += $count + 1;
        }
    }
    $subject //= pick(grep { $_ ne 'Jsonnet' } sort keys %documents);
    ($path, $first, $last) = @{pick(@{$documents{$subject} // return})};
    @lines = split /\n/, $files->{$path};
    return $subject;
}

# Each edit returns what it did, or nothing if it does not fit the document.

sub delete_lines {
    my ($several) = @_;
    my $at = pick(grep { $lines[$_] !~ $REQUIRED && (extent($_) > 1 ? $several : !$several) } $first .. $last) // return;
    splice @lines, $at, extent($at);
    save();
    return "$path:" . ($at + 1);
}

sub delete_object {
    return if $first == 0 && $last == $#lines;
    splice @lines, $first ? $first - 1 : 0, $last - $first + 2;
    save();
    return "$path:" . ($first + 1);
}

# Deletes a key whose mapping then follows a scalar.
sub break_yaml {
    return if $files->{$path} =~ /\|$|\{\{ /m;
    my $at = pick(grep { "@lines[$_ - 1 .. $_ + 1]" =~ /^( *)\w+: [\w.-]+ \1\w+: \1  \w+: / } $first + 1 .. $last - 1) // return;
    splice @lines, $at, 1;
    save();
    return $path;
}

sub other_value {
    my ($value) = @_;
    return $OTHER_VALUE{$value} if $OTHER_VALUE{$value};
    return if $value =~ m{^[A-Z]|^/spec/|\{\{};
    return $value =~ s/(\d+)(\D*)$/($1 + 1) . $2/er if $value =~ /\d/;
    return $value =~ s/\.git$/x.git/r if $value =~ /\.git$/;
    return $value =~ m{/} ? "${value}x" : $value =~ s/([a-z]+)/$1x/r;
}

sub change_scalar {
    my ($wanted) = @_;
    my $at = pick_line($wanted) // return;
    my @places;
    while ($lines[$at] =~ /(?:(\w+): |^ *- (?!\w+:(?: |$)))"?((?:\$\{\w+\}|[^\s,{}"|])+)(?=["},]|$)/g) {
        my ($key, $value, $start) = ($1 // '', $2, $-[2]);
        push @places, [$start, $value] if $key !~ $FIXED_KEY && $wanted->("$key: $value");
    }
    my ($start, $value) = @{pick(@places) // return};
    my $other = other_value($value) // return;
    return if $other eq $value;
    substr($lines[$at], $start, length $value) = $other;
    save();
    return "$path:" . ($at + 1) . " to $other";
}

sub rename_object {
    my ($everywhere) = @_;
    my $at = first { $lines[$_ - 1] eq 'metadata:' && $lines[$_] =~ /^  name: [\w-]+$/ } $first + 1 .. $last or return;
    my $name = $lines[$at] =~ s/.* //r;
    $lines[$at] .= '-new';
    save();
    if ($everywhere) { s/\b(name|gatewayClassName): \Q$name\E(?![\w-])/$1: $name-new/g for values %$files }
    return "$name in $path";
}

sub add_comment {
    my $at = pick_line(sub { 1 });
    if (chance(0.5)) { $lines[$at] .= ' # see the wiki' }
    else { splice @lines, $at, 0, ' ' x indent_of($lines[$at]) . pick('# to do', '# hostnames: [old.example.com]', '# kind: HTTPRoute') }
    save();
    return "$path:" . ($at + 1);
}

# Swaps a key, an item or a document with the next.
sub reorder {
    if ($last < $#lines && chance(0.5)) {
        @lines = (@lines[$last + 2 .. $#lines], '---', @lines[0 .. $last]);
        save();
        return "the documents of $path";
    }
    my $at = pick_line(sub { $_[0] !~ $REQUIRED }) // return;
    my $next = $at + extent($at);
    return if $next > $last || indent_of($lines[$next]) != indent_of($lines[$at]) || $lines[$next] =~ $REQUIRED;
    splice @lines, $at, 0, splice @lines, $next, extent($next);
    save();
    return "$path:" . ($at + 1);
}

# relocate(FROM, TO, UPDATE): moves a file or folder, or deletes it if TO is undefined. UPDATE changes the lines that name it too.
sub relocate {
    my ($from, $to, $update) = @_;
    my $moved = sub { $_[0] !~ m{^\Q$from\E(/.*)?$} ? $_[0] : defined $to ? $to . ($1 // '') : undef };
    my %old = %$files;
    %$files = ();
    for my $file (keys %old) {
        my $new_file = $moved->($file) // next;
        my ($folder, $new_folder) = $file =~ /kustomization\.yaml$/ ? (dirname($file), dirname($new_file)) : ('.', '.');
        my $rewrite = sub {
            my ($line, $before, $name) = @_;
            my $target = normal_path("$folder/$name");
            return $line unless first { index("$_/", "$target/") == 0 } keys %old;
            my $new_target = $moved->($target) // return $before =~ /-/ ? '' : $line;
            return $line if $new_target eq $target && $new_folder eq $folder;
            return $before . ($name =~ m{^\./} ? './' : '') . File::Spec->abs2rel("/$new_target", "/$new_folder") . "\n";
        };
        $files->{$new_file} = $old{$file};
        $files->{$new_file} =~ s{^( *(?:- |(?:- )?(?:path|chart): ))([\w.][\w./-]*)\n}{$rewrite->("$&", "$1", "$2")}mge if $update;
    }
    return defined $to ? "$from to $to" : $from;
}

sub move_file {
    my ($update) = @_;
    return if $update && basename($path) =~ /^(?:kustomization|Chart|values)\.yaml$/;
    return relocate($path, $path =~ s/\.yaml$/-new.yaml/r, $update);
}

sub move_folder {
    my ($update) = @_;
    my $folder = dirname($path) =~ s{/(?:charts/[^/]*/)?templates$}{}r;
    return if $folder =~ m{^clusters/|/charts/};
    return relocate($folder, pick("$folder-new", "moved/$folder"), $update);
}

my @table = (
    'delete a line' => sub { delete_lines(0) },
    'delete a block' => sub { delete_lines(1) },
    'delete an object' => \&delete_object,
    'delete a file' => sub { relocate($path, undef, 0) },
    'delete a file and its mention' => sub { relocate($path, undef, 1) },
    'break the YAML' => \&break_yaml,
    'change a scalar' => sub { change_scalar(sub { $_[0] !~ $IMAGE }) },
    'change a setting of a rule' => sub { change_scalar(sub { $_[0] =~ /\b(?:request|attempts|sessionName):/ }) },
    'change an image' => sub { change_scalar(sub { $_[0] =~ $IMAGE }) },
    'rename an object' => sub { rename_object(0) },
    'rename an object and its mentions' => sub { rename_object(1) },
    'move a file' => sub { move_file(0) },
    'move a file and its mention' => sub { move_file(1) },
    'move a folder' => sub { move_folder(0) },
    'move a folder and its mentions' => sub { move_folder(1) },
    'add a comment' => \&add_comment,
    'reorder' => \&reorder,
);
my %edit = @table;
our @EDITS = grep { !ref } @table;

# random_edit(FILES, EDIT, [SUBJECT]): returns the edited copy of {PATH => TEXT}, the subject and the place; or nothing if no
# document fits.
sub random_edit {
    my ($original, $edit, $wanted) = @_;
    for (1 .. 100) {
        $files = {%$original};
        my $subject = choose_document($wanted) // return;
        my $place = $edit{$edit}->();
        return $files, $subject, $place if $place;
    }
    return;
}

1;
