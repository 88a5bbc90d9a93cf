# Reads the part of YAML that the random repositories use. Every scalar is a string, and sequences are indented.
package Changes::Yaml;
use strict;
use warnings;
use Exporter 'import';

our @EXPORT_OK = qw(parse_yaml without_comments indent_of);

sub without_comments { $_[0] =~ s/^ *#.*\n//mgr =~ s/ #.*//gr }
sub indent_of { $_[0] =~ /^( *)/; length $1 }

# Consumes one value from the start of $_.
sub flow {
    return $1 if s/^"([^"]*)"//;
    return s/^([^,}]*)// && $1 unless s/^\{//;
    my %mapping;
    while (s/^(?:, )?([\w.]+): //) {
        my $key = $1;
        $mapping{$key} = flow();
    }
    s/^\}// or die "unclosed mapping\n";
    return \%mapping;
}

sub inline {
    local ($_) = @_;
    return /^["{]/ ? flow() : $_;
}

# Consumes the node that starts at the first line, if that is indented by more than $outer.
sub node {
    my ($lines, $outer) = @_;
    return undef unless @$lines && indent_of($lines->[0]) > $outer;
    my $indent = indent_of($lines->[0]);
    my (@sequence, %mapping);
    return inline(substr shift(@$lines), $indent) unless $lines->[0] =~ m{^ *(?:-|[\w./-]+:)(?: |$)};
    while (@$lines && indent_of($lines->[0]) == $indent) {
        if ($lines->[0] =~ s/^( *)-(?: +$| |$)/$1  /) {
            shift @$lines unless $lines->[0] =~ /\S/;
            push @sequence, node($lines, $indent);
            next;
        }
        my ($key, $value) = shift(@$lines) =~ m{^ *([\w./-]+):(?: +(.*))?$} or die "no key\n";
        if (($value // '') eq '|') {
            $mapping{$key} = '';
            $mapping{$key} .= shift(@$lines) . "\n" while @$lines && indent_of($lines->[0]) > $indent;
        } else {
            $mapping{$key} = length $value ? inline($value) : node($lines, $indent);
        }
    }
    die "wrong indentation\n" if @$lines && indent_of($lines->[0]) > $outer;
    return @sequence ? \@sequence : \%mapping;
}

# Returns the documents that are not empty, or dies.
sub parse_yaml {
    return grep { defined } map { scalar node([grep { /\S/ } split /\n/], -1) } split /^---\n/m, without_comments($_[0]);
}

1;
