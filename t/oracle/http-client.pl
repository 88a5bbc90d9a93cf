#!/usr/bin/env perl
# Sends each URL of its input to a web server on loopback, whatever its host, and prints a line of JSON for each answer.
# Usage: http-client.pl PORT
use strict;
use warnings;
use IO::Socket::INET;
use JSON::PP;

my ($port) = @ARGV;
my ($json, $socket) = JSON::PP->new->ascii;

# gwhost takes a URL as a browser does (the URL Standard, "path state"), so the server must get what a browser sends.
sub as_sent {
    my (undef, @segments) = split m{/}, $_[0] =~ s/([^!-~])/sprintf '%%%02X', ord $1/ger, -1;
    my @kept;
    while (defined(my $segment = shift @segments)) {
        my $dots = $segment =~ s/%2e/./gir;
        pop @kept if $dots eq '..';
        push @kept, $dots !~ /^\.\.?$/ ? $segment : @segments ? () : '';
    }
    return join '/', '', @kept;
}

while (my $url = <STDIN>) {
    my ($host, $path, $query) = $url =~ m{^http://([^/]+)([^?\n]*)(.*)} or die "not a URL: $url";
    alarm 20;
    $socket //= IO::Socket::INET->new(PeerAddr => '127.0.0.1', PeerPort => $port) or die "no connection: $!";
    $path = as_sent($path);
    print $socket "GET $path$query HTTP/1.1\r\nHost: $host\r\n\r\n";
    my $head = do { local $/ = "\r\n\r\n"; <$socket> } // die "no answer to $url";
    my %headers = map { /^([\w-]+): (.*)/s ? (lc $1, $2) : () } split /\r\n/, $head;
    read $socket, my $body, $headers{'content-length'};
    undef $socket if $headers{connection} eq 'close';
    print $json->encode({host => $host, path => $path, query => $query, status => 0 + (split ' ', $head)[1],
        location => $headers{location}, server => $headers{'x-server'}, upstream => $headers{'x-upstream'},
        body => $body}), "\n";
}
