#!/usr/bin/env perl
# A DNS server on loopback that misbehaves on purpose. It prints its port.
# Usage: faulty-nameserver.pl LOG FAULT...   Each UDP query gets the next FAULT, and the last one repeats. TCP is always correct.
use strict;
use warnings;
use IO::Select;
use IO::Socket::INET;

my ($log_path, @ways) = @ARGV;
my ($udp, $tcp);
for (1 .. 50) {
    $tcp = IO::Socket::INET->new(LocalAddr => '127.0.0.1', Listen => 5) or die "no TCP socket: $!";
    $udp = IO::Socket::INET->new(LocalAddr => '127.0.0.1', LocalPort => $tcp->sockport, Proto => 'udp') and last;
}
open my $log, '>', $log_path or die "$log_path: $!";
$_->autoflush(1) for $log, \*STDOUT;
print $udp->sockport, "\n";

use constant {TRUNCATED => 0x200, FORMERR => 1, SERVFAIL => 2, REFUSED => 5};

sub reply {
    my ($query, $flags, $link) = @_;
    my ($question) = substr($query, 12) =~ /^([^\0]*\0.{4})/s;
    my $answer = $link ? pack('n3 N n/a*', 0xc00c, 16, 1, 60, pack('C/a*', "dnslink=/ipfs/$link")) : '';
    return substr($query, 0, 2) . pack('n5', 0x8180 | $flags, 1, $link ? 1 : 0, 0, 0) . $question . $answer;
}

sub datagrams {
    my ($way, $query) = @_;
    my ($good, $stray) = map { reply($query, 0, $_) } 'udp', 'stray';
    my $cut = reply($query, TRUNCATED, 'part');
    my %ways = (
        good            => [$good],
        'other-id'      => [$stray ^ "\1", $good],
        'other-name'    => [$stray =~ s/dnslink/unasked/r, $good],
        noise           => ['', 'x', $query, substr($stray, 0, -3), $good],
        truncated       => [$cut],
        'cut-record'    => [substr $cut, 0, -3],
        'cut-question'  => [substr $cut, 0, 15],
        'only-header'   => [substr($cut, 0, 4) . "\0" x 8],
        'cut-servfail'  => [reply($query, TRUNCATED | SERVFAIL)],
        servfail        => [reply($query, SERVFAIL)],
        refused         => [reply($query, REFUSED)],
        'without-edns'  => [unpack('x10 n', $query) ? reply($query, FORMERR) : $good],
    );
    return @{$ways{$way}};
}

my $sockets = IO::Select->new($udp, $tcp);
while (my ($ready) = $sockets->can_read) {
    my $query;
    if ($ready == $udp) {
        my $peer = $udp->recv($query, 512);
        my $way = @ways > 1 ? shift @ways : $ways[0];
        print $log "$way\n";
        $udp->send($_, 0, $peer) for datagrams($way, $query);
    } else {
        my $client = $tcp->accept;
        read $client, my $length, 2;
        read $client, $query, unpack 'n', $length;
        print $log "tcp\n";
        syswrite $client, $_ for split //, pack 'n/a*', reply($query, 0, 'tcp');
    }
}
