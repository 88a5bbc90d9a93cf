# Whether an edit changes what is deployed on a request's path, by the rules of Gateway API.
package Changes::Verdict;
use strict;
use warnings;
use Exporter 'import';
use List::Util qw(all any first sum0 uniq);
use Changes::Deploy qw(deploy at items);
use Changes::Yaml qw(parse_yaml);

our @EXPORT_OK = qw(summarize verdict);

# The objects of the cluster in hand by kind, and the number of parents and backends that did not work.
my (%objects, $unusable);

# One text for equal nodes. A key without a value is the same as none.
sub canonical {
    my ($node) = @_;
    return '{' . join(',', map { "$_:" . canonical($node->{$_}) } grep { defined $node->{$_} } sort keys %$node) . '}' if ref $node eq 'HASH';
    return '[' . join(',', map { canonical($_) } @$node) . ']' if ref $node;
    return $node // '';
}

sub set { join "\n", uniq sort map { canonical($_) } @_ }
sub except { my %copy = %{shift() // {}}; delete @copy{@_}; \%copy }
sub is { (at(@_[0 .. $#_ - 1]) // '') eq $_[-1] }
sub namespace_of { $_[0]{metadata}{namespace} }
sub all_of { @{$objects{$_[0]} // []} }

sub find {
    my ($kind, $namespace, $name) = @_;
    return first { $_->{metadata}{name} eq ($name // '') && (!$namespace || namespace_of($_) eq $namespace) } all_of($kind);
}

sub selects {
    my ($selector, $object) = @_;
    my $labels = at($selector, 'matchLabels') // {};
    return $selector && all { is($object, 'metadata', 'labels', $_, $labels->{$_} // '') } keys %$labels;
}

# The settings of the policies of an object. Their names, and how they find it, do not matter.
sub policies {
    my ($object) = @_;
    return set(map { [$_->{kind}, except($_->{spec}, qw(targetRefs targetSelectors))] } grep {
        namespace_of($_) eq namespace_of($object)
            && (any { is($_, kind => $object->{kind}) && is($_, name => $object->{metadata}{name}) } items($_, qw(spec targetRefs))
                or any { is($_, kind => $object->{kind}) && selects($_, $object) } items($_, qw(spec targetSelectors)))
    } map { all_of($_) } grep { /Policy$/ } keys %objects);
}

sub granted {
    my ($route, $namespace, $name) = @_;
    return $namespace eq namespace_of($route) || any {
        namespace_of($_) eq $namespace
            && (any { is($_, kind => 'HTTPRoute') && is($_, namespace => namespace_of($route)) } items($_, qw(spec from)))
            && (any { is($_, kind => 'Service') && ($_->{name} // $name) eq $name } items($_, qw(spec to)))
    } all_of('ReferenceGrant');
}

sub backend {
    my ($route, $reference) = @_;
    my ($kind, $namespace, $name) = ($reference->{kind} // 'Service', $reference->{namespace} // namespace_of($route), $reference->{name});
    my $object = find($kind, $namespace, $name);
    my $port = first { is($_, port => $reference->{port} // 'none') } items($object, qw(spec ports));
    if (!$object || !granted($route, $namespace, $name) || $kind eq 'Service' && !$port) {
        $unusable++;
        return 'unusable';
    }
    return [$reference->{group}, $kind, $namespace, $name, except($object->{spec}, 'ports'), except($port, 'name'), policies($object)];
}

sub rule {
    my ($route, $rule) = @_;
    my @backends = items($rule, 'backendRefs');
    my $total = sum0 map { $_->{weight} // 1 } @backends;
    my @extensions = map { at(find($_->{kind} // '', namespace_of($route), $_->{name}), 'spec') } map { $_->{extensionRef} // () } items($rule, 'filters');
    return [except($rule, qw(matches backendRefs)), \@extensions, set(map { [($_->{weight} // 1) / $total, backend($route, $_)] } @backends)];
}

sub gateway {
    my ($gateway) = @_;
    my $class = find('GatewayClass', '', at($gateway, qw(spec gatewayClassName)));
    my $parameters = at($class, qw(spec parametersRef));
    return [namespace_of($gateway), $gateway->{metadata}{name}, except($gateway->{spec}, 'listeners'), policies($gateway), at($class, 'spec'),
        $parameters && at(find(map { $_ // '' } @$parameters{qw(kind namespace name)}), 'spec')];
}

sub allows {
    my ($gateway, $listener, $route) = @_;
    my $namespaces = at($listener, qw(allowedRoutes namespaces));
    return selects($namespaces->{selector}, find('Namespace', '', namespace_of($route))) if is($namespaces, from => 'Selector');
    return is($namespaces, from => 'All') || namespace_of($gateway) eq namespace_of($route);
}

# Listeners have a wildcard or no hostname, and Routes have no wildcards.
sub hostnames {
    my ($listener, $route) = @_;
    my @names = items($route, qw(spec hostnames)) or return $listener->{hostname} // '*';
    my $suffix = substr $listener->{hostname} // '*', 1;
    return grep { /^[a-z0-9.-]*\Q$suffix\E$/ && !/\$/ } @names;
}

# One entry for each listener, hostname and match that the Route serves, with all that such a request meets.
sub paths {
    my ($route) = @_;
    my @rules = map {
        my $rule = canonical(rule($route, $_));
        my @matches = items($_, 'matches');
        map { [at($_, qw(path type)) // 'PathPrefix', at($_, qw(path value)) // '/', $rule] } @matches ? @matches : {};
    } items($route, qw(spec rules));
    my @paths;
    for my $parent (items($route, qw(spec parentRefs))) {
        my $gateway = find('Gateway', $parent->{namespace} // namespace_of($route), $parent->{name});
        my $settings = $gateway && canonical([gateway($gateway), policies($route)]);
        for my $listener (grep { !$parent->{sectionName} || is($_, name => $parent->{sectionName}) } items($gateway, qw(spec listeners))) {
            next unless $listener->{name} && allows($gateway, $listener, $route);
            for my $hostname (hostnames($listener, $route)) {
                push @paths, map { [$settings, @$listener{qw(port protocol tls)}, $hostname, $_] } @rules;
            }
        }
    }
    $unusable++ unless @paths;
    return @paths;
}

# Routes in files that nothing deploys, unless the kustomization beside them leaves them out or a deployed one has the name.
sub loose_routes {
    my ($files, $deployed) = @_;
    my $id = sub { canonical([@{$_[0]}{qw(apiVersion kind)}, at($_[0], qw(metadata namespace)), at($_[0], qw(metadata name))]) };
    my %is_deployed = map { $id->($_) => 1 } map { @$_ } values %{$deployed->{clusters}};
    my @loose = grep { !$deployed->{read}{$_} && !$files->{s{[^/]*$}{kustomization.yaml}r} } keys %$files;
    return grep { at($_, qw(spec parentRefs)) && !$is_deployed{$id->($_)} } map { eval { parse_yaml($files->{$_}) } } @loose;
}

# summarize(REPOSITORY): `paths` is what requests meet. Under `open` is what may rightly be reported though no request of the
# model changes, by the reason. `sound` says that all builds and all Routes work.
sub summarize {
    my ($repository) = @_;
    my $deployed = deploy($repository);
    my (@paths, @listeners, @port_names);
    $unusable = 0;
    for my $cluster (keys %{$deployed->{clusters}}) {
        %objects = ();
        push @{$objects{$_->{kind}}}, $_ for @{$deployed->{clusters}{$cluster}};
        push @paths, map { [$cluster, $_] } map { paths($_) } all_of('HTTPRoute');
        push @listeners, map { [$cluster, $_] } map { items($_, qw(spec listeners)) } all_of('Gateway');
        for my $service (all_of('Service')) {
            push @port_names, map { [$cluster, $service->{metadata}{name}, $_->{name}] } grep { is($_, port => 80) } items($service, qw(spec ports));
        }
    }
    return {
        paths => set(@paths),
        sound => !$deployed->{failed} && !$unusable,
        open => {
            'a build fails' => $deployed->{failed},
            'a listener changes for Routes that may be elsewhere' => set(@listeners),
            'the name of a port may choose its protocol' => set(@port_names),
            'only Helm can tell' => set(@{$deployed->{unrendered}}),
            'a Route may be applied by hand' => set(loose_routes($repository->{files}, $deployed)),
        },
    };
}

# verdict(OLD_SUMMARY, NEW_SUMMARY): `differs`, `same`, or the reason why neither exit status is wrong.
sub verdict {
    my ($old, $new) = @_;
    return 'differs' if $old->{paths} ne $new->{paths};
    return (first { $old->{open}{$_} ne $new->{open}{$_} } sort keys %{$old->{open}}) // 'same';
}

1;
