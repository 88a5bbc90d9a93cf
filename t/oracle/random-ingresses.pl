#!/usr/bin/env perl
# Writes random Ingresses, the configuration that ingress-nginx v1.15.1 would give nginx for them, and URLs to ask of both.
# Usage: random-ingresses.pl SEED PORT   It writes ingresses.yaml, servers.conf and urls in the current folder.
#
# The configuration follows the controller's controller.go, location.go, template.go and nginx.tmpl, and must never be
# brought in line with lib/ingress/: the comparison is useful only while the two are independent.
use strict;
use warnings;
use JSON::PP;
use List::Util qw(any first shuffle uniq);

my ($seed, $port) = @ARGV;
srand $seed;

use constant {ZONES => 12, REQUESTS_FOR_HOST => 24, ANY_HOST => '_', NO_BACKEND => 'none'};

sub pick { $_[rand @_] }
sub chance { rand() < $_[0] }
sub some { my ($least, $most, $make) = @_; map { $make->() } 1 .. pick($least .. $most) }

# The Ingresses. Few words, so that paths often meet.

my @words = qw(a a a b ab A api a.b a-b);
my @expressions = ('(/|$)(.*)', '(/|$)(.*)', '/(.*)', '/?(.*)', '(.+)', '/([^/]+)/(.*)', '/[0-9]+', '$', '/(.)$',
    '/(..)(.*)', '/(a|b)?(.*)', '|/b', '/(\w+)\.b', "/\xc3\xa9(.*)");
my @targets = ('/', '/new', '/new/', '/$1', '/$1$2', '/x/$2$1',
    '/$2', '/$2', '/new/$2/$1', '/$1$3x', 'https://to.invalid/new',
    'http://to.invalid/$1', 'https://to.invalid/$2');
my $serial = 0;

sub plain_path { chance(0.12) ? '/' : join('', some(1, 2, sub { '/' . pick(@words) })) . (chance(0.35) ? '/' : '') }

sub new_path {
    my ($regex, $host) = @_;
    my $path = {text => plain_path(), type => pick(qw(Prefix Prefix Exact ImplementationSpecific))};
    $path->{text} = pick('/healthz/', '/healthz/a', '/nginx_status/') if $host eq ANY_HOST && chance(0.3);
    if ($regex && chance(0.6)) {
        $path = {text => '/' . pick(@words) . pick(@expressions), type => 'ImplementationSpecific'};
    } elsif ($path->{type} eq 'ImplementationSpecific' && chance(0.1)) {
        $path->{text} = '';
    }
    return {%$path, service => 's' . ++$serial};
}

# Two years only, so that the name often decides the order.
sub bare_ingress {
    return {namespace => pick('one', 'two'), name => 'i' . ++$serial, year => pick(2020, 2021), notes => {}, @_};
}

sub new_ingress {
    my ($host, $regex, $aliases) = @_;
    my $ingress = bare_ingress(host => $host, paths => [some(chance(0.05) ? 0 : 1, 4, sub { new_path($regex, $host) })]);
    my $notes = $ingress->{notes};
    $notes->{'use-regex'} = $regex ? 'true' : 'false' if chance($regex ? 0.6 : 0.1);
    $notes->{'rewrite-target'} = pick(@targets) if $regex && chance(0.7);
    my $own = first { $_->{text} =~ m{^/[\w./-]*$} } @{$ingress->{paths}};
    if ($own && chance(0.15)) {
        $notes->{'rewrite-target'} = $own->{text};
        $ingress->{paths} = [$own] if chance(0.7);
    }
    $notes->{'app-root'} = "/root$serial" if chance(0.15);
    $notes->{'permanent-redirect'} = "https://to.invalid/moved$serial" if chance(0.1);
    $notes->{'permanent-redirect-code'} = pick(302, 308) if chance(0.3);
    $notes->{'server-alias'} = join pick(',', ', '), splice @$aliases, 0, pick(1, 2) if @$aliases && chance(0.4);
    $ingress->{default} = 'default' . ++$serial if chance(0.25) || !@{$ingress->{paths}};
    return $ingress;
}

sub manifest {
    my ($ingress) = @_;
    my $backend = sub { {service => {name => $_[0], port => {number => 80}}} };
    my ($host, $notes) = @$ingress{qw(host notes)};
    my @paths = map { {path => $_->{text}, pathType => $_->{type}, backend => $backend->($_->{service})} }
      @{$ingress->{paths} // []};
    my %spec = (ingressClassName => 'nginx');
    $spec{defaultBackend} = $backend->($ingress->{default}) if $ingress->{default};
    $spec{rules} = [{$host eq ANY_HOST ? () : (host => $host), @paths ? (http => {paths => \@paths}) : ()}] if $host;
    my %metadata = (
        %$ingress{qw(namespace name)},
        creationTimestamp => "$ingress->{year}-01-01T00:00:00Z",
        annotations       => {map { ("nginx.ingress.kubernetes.io/$_" => "$notes->{$_}") } keys %$notes},
    );
    return {apiVersion => 'networking.k8s.io/v1', kind => 'Ingress', metadata => \%metadata, spec => \%spec};
}

# What the controller makes of them.

sub by_age {
    sort { $a->{year} <=> $b->{year} or "$b->{namespace}/$b->{name}" cmp "$a->{namespace}/$a->{name}" } @_;
}

sub target_of {
    my ($location) = @_;
    my $target = $location->{notes}{'rewrite-target'} // '';
    return $target eq $location->{path} ? '' : $target;
}

sub needs_regex { target_of($_[0]) ne '' || ($_[0]{notes}{'use-regex'} // '') eq 'true' }

sub root_location {
    my ($host, @ingresses) = @_;
    my %root = (path => '/', exact => 0, vacant => 1, service => NO_BACKEND, notes => {});
    return {%root, notes => $ingresses[0]{notes}, service => $ingresses[0]{default} // NO_BACKEND} if $host ne ANY_HOST;
    my $for_all = first { !$_->{host} } @ingresses;
    return $for_all ? {%root, vacant => 0, service => $for_all->{default}} : \%root;
}

# The controller looks only at the first location with the same text, whatever its type.
sub merged_locations {
    my ($host, @ingresses) = @_;
    my @locations = root_location($host, @ingresses);
    for my $ingress (@ingresses) {
        for my $path (@{$ingress->{paths} // []}) {
            my %new = (path => $path->{text} || '/', exact => $path->{type} eq 'Exact' ? 1 : 0,
                service => $path->{service}, notes => $ingress->{notes});
            my $old = first { $_->{path} eq $new{path} } @locations;
            if (!$old || $old->{exact} != $new{exact}) {
                $new{repeated} = any { $_->{path} eq $new{path} && $_->{exact} == $new{exact} } @locations;
                push @locations, \%new;
            } elsif ($old->{vacant}) {
                %$old = %new;
            }
        }
    }
    return sort { length $b->{path} <=> length $a->{path} or $b->{path} cmp $a->{path} } @locations;
}

sub split_prefixes {
    my %exact = map { $_->{path} => 1 } grep { $_->{exact} } @_;
    return map {
        $_->{exact} || $_->{path} eq '/' || needs_regex($_)
          ? $_
          : ({%$_, path => $_->{path} =~ s{/?$}{/}r}, $exact{$_->{path}} ? () : {%$_, exact => 1})
    } @_;
}

sub new_server {
    my ($host, @ingresses) = ($_[0], by_age(@_[1 .. $#_]));
    my @locations = split_prefixes(merged_locations($host, @ingresses));
    my $aliases = first { $_ } map { $_->{host} && $_->{notes}{'server-alias'} } @ingresses;
    return {host => $host, ingresses => \@ingresses, locations => \@locations, aliases => [split /, ?/, $aliases // ''],
        regex => any { needs_regex($_) } @locations};
}

# nginx does not start with the same plain location twice.
sub is_refused {
    my ($server) = @_;
    my @places = map { "$_->{exact}$_->{path}" } @{$server->{locations}};
    return !$server->{regex} && uniq(@places) < @places;
}

sub quoted { '"' . $_[0] =~ s/(["\\])/\\$1/gr . '"' }

# $passed_by stands in for the balancer: it tells the echo server whose request this is.
sub location_lines {
    my ($server, $location) = @_;
    my ($path, $notes, $target) = (@$location{qw(path notes)}, target_of($location));
    my $code = $notes->{'permanent-redirect-code'} // 301;
    my $match = $server->{regex} ? '~* ' . quoted("^$path") : ($location->{exact} ? '= ' : '') . quoted($path);
    my $kind = $server->{regex} ? 'regex' : $location->{exact} ? 'exact' : 'prefix';
    return (
        $notes->{'app-root'} ? "if (\$uri = /) { return 302 \$scheme://\$http_host$notes->{'app-root'}; }" : (),
        "location $match {",
        "    set \$passed_by '$location->{service} $kind';",
        $notes->{'permanent-redirect'} ? "    return $code $notes->{'permanent-redirect'};" : (),
        $target ne '' ? '    rewrite ' . quoted("(?i)$path") . " $target break;" : (),
        '    proxy_pass http://echo;',
        '}',
    );
}

sub server_block {
    my ($server, $hosts) = @_;
    my $host = $server->{host};
    my $name = $host =~ /^\*(.*)/ ? '~^(?<subdomain>[\w-]+)' . quotemeta($1) . '$' : $host;
    my @lines = (
        "listen 127.0.0.1:$port" . ($host eq ANY_HOST ? ' default_server;' : ';'),
        'server_name ' . join(' ', map { quoted($_) } $name, sort grep { !$hosts->{$_} } @{$server->{aliases}}) . ';',
        "set \$chosen '$host';",
        (map { location_lines($server, $_) } @{$server->{locations}}),
        $host eq ANY_HOST ? map { "location $_ { return 200 '" . NO_BACKEND . " own'; }" } qw(/healthz /nginx_status) : (),
    );
    return join '', "server {\n", map({ "    $_\n" } @lines), "}\n";
}

# The requests.

my @pieces = (@words, qw(B API 7 42 axb x.b . .. %2e %2E%2e ... .a %41 %61 a%20b %3F a%3Fb%20c %25 %2541 %23 a+b %2B a;b
      a=b&c a:b@c %22 %5C %7B %7E %0A %00 %C3%A9 %c3%a9x %C3%89 %E9 %E2%84%AA), "\xc3\xa9", '');

sub random_path { join '', some(1, 3, sub { pick('/', '/', '/', '/', '/', '//', '/%2F') . pick(@pieces) }) }

my @changes = (
    sub { $_ }, sub { s{/$}{}r }, sub { s{/$}{}r }, sub { "$_/" }, sub { $_ . pick(@pieces) },
    (sub { s{/$}{}r . random_path() }) x 4,
    sub { uc }, sub { lc }, sub { s/[ -~]$//r }, sub { tr/./x/r },
    sub { s{(?<!%)(?<!%.)([a-z])}{sprintf '%%%02X', ord $1}er },
    sub { s{(.)/}{$1 . pick('//', '%2F', '%2f', '/./', '/x/../', '/x%2F..%2F', '/x//../', '%2F.%2F')}er },
    sub { pick('/', '/.', '/x/..', '/..', '/x%2F..', '/b') . $_ },
);

sub path_near {
    my ($server) = @_;
    return pick('/', '/', '/', '//', '/%2F', '/a/..', '/a%2F..') if chance(0.08);
    return pick('/healthz', '/nginx_status') . pick('', '', '/', 'x', '/a') if $server->{host} eq ANY_HOST && chance(0.2);
    return random_path() if chance(0.1);
    local $_ = pick(@{$server->{locations}})->{path};
    return s{/$}{}r . random_path() if s/[(\[|\$?].*// && chance(0.6);
    for my $change (some(1, 2, sub { pick(@changes) })) {
        $_ = $change->();
    }
    return m{^/} ? $_ : "/$_";
}

sub name_near {
    my ($server) = @_;
    my $name = chance(0.3) && pick(@{$server->{aliases}}) || $server->{host};
    $name = 'other.test' if $name eq ANY_HOST;
    $name =~ s/^\*/pick(qw(a b w x-1 r1 r2 x.y x.w))/e;
    $name =~ s/^~.*?(z\d+).*/pick(qw(r1 r2 x.r1 x.y)) . ".$1.test"/e;
    return chance(0.05) ? pick("x.$name", $name =~ s/^[^.]*\.(?=.*\.)//r, uc $name, "$name.") : $name;
}

sub url_near {
    my ($server) = @_;
    return 'http://' . name_near($server) . path_near($server) . (chance(0.2) ? pick('?', '?q=1', '?a=%2F&b=/../%41+') : '');
}

# The names of a zone overlap in every way that nginx ranks.

sub accepted_server {
    my ($host, $aliases, @more) = @_;
    my $regex = chance(0.45);
    while (1) {
        my $server = new_server($host, @more, some(1, 3, sub { new_ingress($host, $regex && chance(0.7), $aliases) }));
        # lib/ingress/server_table.c drops a repeated path, and so its annotations, even where the controller keeps it.
        return $server unless is_refused($server) || any { $_->{repeated} } @{$server->{locations}};
    }
}

sub zone_servers {
    my ($zone) = @_;
    my @hosts = ("$zone.test", map { "$_.$zone.test" } qw(a b c w a.w * *.w));
    # Each is given out once: lib/ingress/server_table.c does not rank two hosts that claim the same alias as nginx does.
    my @aliases = shuffle((map { "$_.$zone.test" } qw(a r1 alias x.w * *.w *.y)),
        map { "~^$_\\.$zone\\.test\$" } 'r\d', '.*[1y]', '(.+)');
    return map { accepted_server($_, \@aliases) } grep { chance(0.6) } shuffle @hosts;
}

sub write_file {
    my ($name, @text) = @_;
    open my $file, '>', $name or die "$name: $!";
    print $file @text;
    close $file or die "$name: $!";
}

my @for_all = some(0, 2, sub { bare_ingress(default => 'default' . ++$serial, notes => {'rewrite-target' => '/dropped'}) });
my $any = accepted_server(ANY_HOST, [], @for_all);
my @servers = sort { $a->{host} cmp $b->{host} } $any, map { zone_servers("z$_") } 1 .. ZONES;
my %hosts = map { $_->{host} => 1 } @servers;
my $class = {apiVersion => 'networking.k8s.io/v1', kind => 'IngressClass', metadata => {name => 'nginx'},
    spec => {controller => 'k8s.io/ingress-nginx'}};
my $json = JSON::PP->new->canonical;

write_file('ingresses.yaml',
    map { "---\n" . $json->encode($_) . "\n" } $class, map { manifest($_) } shuffle map { @{$_->{ingresses}} } @servers);
write_file('servers.conf', map { server_block($_, \%hosts) } @servers);
write_file('urls', map { url_near($_) . "\n" } (@servers, ($any) x 3) x REQUESTS_FOR_HOST);
