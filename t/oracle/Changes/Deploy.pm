# What Kustomize, Flux, Argo CD and Helm deploy from a random repository on new clusters, for the features that it uses.
#
# It follows those programs, and must never be brought in line with lib/repository/: the comparison is useful only while the
# two are independent. Unlike gwhost, it knows what the remote charts and bases and the Secret of variables hold.
package Changes::Deploy;
use strict;
use warnings;
use Exporter 'import';
use List::Util qw(first);
use Storable qw(dclone);
use Changes::Yaml qw(parse_yaml without_comments);

our @EXPORT_OK = qw(deploy at items normal_path);

my ($files, $result, %parsed);

# at(NODE, KEY...) and items(NODE, KEY...): an edit may have removed any part.
sub at {
    my ($node, @keys) = @_;
    $node = ref $node eq 'HASH' ? $node->{$_} : undef for @keys;
    return $node;
}

sub items { my $list = at(@_); ref $list eq 'ARRAY' ? grep { defined } @$list : () }
sub text { at(@_) // '' }

sub normal_path {
    my @parts;
    $_ eq '..' ? pop @parts : push @parts, $_ for grep { $_ ne '.' && length } split m{/}, $_[0];
    return join '/', @parts;
}

# The real program stops here. The model goes on without the part, to see whether requests depended on it.
sub fail { $result->{failed} = 1; return }

sub documents {
    my ($text) = @_;
    return map {
        my $part = $_;
        my $document = $parsed{$part} //= eval { [parse_yaml($part)] };
        $document ? @{dclone($document)} : fail();
    } split /^---\n/m, without_comments($text);
}

sub read_file {
    my ($path) = @_;
    $result->{read}{$path} = 1;
    return defined $files->{$path} ? documents($files->{$path}) : fail();
}

sub objects { grep { at($_, 'apiVersion') && at($_, 'kind') && at($_, 'metadata', 'name') or fail() } @_ }
sub files_under { my ($folder) = @_; sort grep { index($_, "$folder/") == 0 && /\.yaml$/ } keys %$files }

sub merge {
    my ($old, $new) = @_;
    return $new unless ref $old eq 'HASH' && ref $new eq 'HASH';
    my %merged = (%$old, map { $_ => scalar merge($old->{$_}, $new->{$_}) } keys %$new);
    return {map { $_ => $merged{$_} } grep { defined $merged{$_} } keys %merged};
}

sub map_scalars {
    my ($node, $change) = @_;
    return {map { $_ => scalar map_scalars($node->{$_}, $change) } keys %$node} if ref $node eq 'HASH';
    return [map { scalar map_scalars($_, $change) } @$node] if ref $node;
    return defined $node ? $change->($node) : undef;
}

sub in_namespace {
    my ($namespace, @objects) = @_;
    $_->{metadata}{namespace} //= $namespace for @objects;
    return @objects;
}

# What is not in the repository

sub route_and_service {
    my ($name, $route, $selector, $port) = @_;
    my $rules = $route->{rules} // [{backendRefs => [{name => $name, port => $port->{port}}]}];
    return {apiVersion => 'gateway.networking.k8s.io/v1', kind => 'HTTPRoute', metadata => {name => $name}, spec => {%$route, rules => $rules}},
        {apiVersion => 'v1', kind => 'Service', metadata => {name => $name}, spec => {selector => {app => $selector}, ports => [$port]}};
}

# Each URL and revision has a Route to other Pods, in a namespace of its own.
sub remote_source {
    my ($source) = @_;
    return in_namespace('upstream', route_and_service('upstream',
        {parentRefs => [{name => 'public', namespace => 'infra'}], hostnames => ['upstream.example.com']}, $source, {port => 80}));
}

sub app_template {
    my ($release, $values) = @_;
    my $port = at($values, qw(service main ports http));
    my $route = at($values, qw(route main));
    return fail() unless at($values, 'controllers') && at($port, 'port');
    for my $rule (items($route, 'rules')) {
        $rule->{backendRefs} //= [{}];
        for my $backend (items($rule, 'backendRefs')) {
            return fail() if ($backend->{identifier} // 'main') ne 'main';
            %$backend = (name => $release, port => $backend->{port} // $port->{port});
        }
    }
    return route_and_service($release, $route // {}, $release, $port);
}

sub without_images { my ($values) = @_; ref $values eq 'HASH' ? {%$values, image => undef} : {image => undef} }

sub remote_chart {
    my ($release, $values, $url, $chart, $version) = @_;
    return fail() unless $url && $chart;
    if ($chart eq 'app-template') {
        push @{$result->{unrendered}}, [$url, ($version // '') =~ /^(\d+)/];
        return app_template($release, $values);
    }
    return if $chart ne 'webapp' || text($values, qw(route enabled)) ne 'true';
    push @{$result->{unrendered}}, [$url, $version, without_images($values)];
    return route_and_service($release, $values->{route}, $release, {port => 80});
}

# Helm

sub local_chart {
    my ($release, $values, $folder) = @_;
    my ($chart) = read_file("$folder/Chart.yaml");
    return fail() unless at($chart, 'name') && at($chart, 'version');
    my ($defaults) = $files->{"$folder/values.yaml"} ? read_file("$folder/values.yaml") : ();
    my $scope = {Release => {Name => $release}, Values => merge($defaults // {}, $values // {})};
    my @templates = map { $result->{read}{$_} = 1; without_comments($files->{$_}) } files_under("$folder/templates");
    push @{$result->{unrendered}}, [$chart, without_images($defaults), without_images($values), sort @templates];
    for (@templates) {
        for my $mapping (/\.Values\.(\w+)\./g) { fail() unless $scope->{Values}{$mapping} }
        s/\{\{- if \.(\S+) }}\n(.*)\{\{- end }}\n/my $body = $2; text($scope, split m{\.}, $1) =~ m{^(false)?$} ? '' : $body/se;
        s/\{\{ \.(\S+) }}/text($scope, split m{\.}, $1)/ge;
    }
    return objects(map { documents($_) } @templates);
}

# Kustomize

sub replace {
    my ($object, $operation) = @_;
    my (undef, @steps) = split m{/}, text($operation, 'path');
    return fail() unless @steps && at($operation, 'op');
    my $key = pop @steps;
    $object = ref $object eq 'ARRAY' ? $object->[$_] : at($object, $_) for @steps;
    if (ref $object eq 'HASH') { $object->{$key} = $operation->{value} }
    elsif (ref $object && $key < @$object) { $object->[$key] = $operation->{value} }
    else { fail() }
}

sub patch {
    my ($folder, $entry, @objects) = @_;
    my ($patch) = $entry->{path} ? read_file(normal_path("$folder/$entry->{path}")) : documents(text($entry, 'patch'));
    my $target = ref $patch eq 'ARRAY' ? $entry->{target} : objects($patch) && {kind => $patch->{kind}, name => $patch->{metadata}{name}};
    return fail() unless $target;
    my @targets = grep { $_->{kind} eq $target->{kind} && $_->{metadata}{name} eq $target->{name} } @objects;
    return fail() if !@targets && ref $patch eq 'HASH';
    for my $object (@targets) {
        if (ref $patch eq 'ARRAY') { replace($object, $_) for @$patch } else { %$object = %{merge($object, $patch)} }
    }
}

sub resource {
    my ($folder, $name) = @_;
    return remote_source($name) if $name =~ m{://};
    my $path = normal_path("$folder/$name");
    return defined $files->{$path} ? objects(read_file($path)) : kustomize($path);
}

sub inflate {
    my ($folder, $chart) = @_;
    my @release = ($chart->{releaseName} // 'release-name', $chart->{valuesInline});
    push @{$result->{unrendered}}, $chart->{namespace} if text($chart, 'name') !~ /^database/;
    return local_chart(@release, "$folder/charts/" . text($chart, 'name')) unless $chart->{repo};
    return in_namespace($chart->{namespace}, remote_chart(@release, @$chart{qw(repo name version)})); # their templates state it
}

sub kustomize {
    my ($folder) = @_;
    my ($kustomization) = read_file("$folder/kustomization.yaml");
    my @objects = ((map { resource($folder, $_) } items($kustomization, 'resources')), map { inflate($folder, $_) } items($kustomization, 'helmCharts'));
    patch($folder, $_, @objects) for items($kustomization, 'patches');
    if (my $namespace = at($kustomization, 'namespace')) { $_->{metadata}{namespace} = $namespace for @objects }
    fail() unless at($kustomization, 'resources') || at($kustomization, 'helmCharts');
    return @objects;
}

# Flux

sub find {
    my ($cluster, $kind, $namespace, $name) = @_;
    return first { $_->{kind} eq $kind && text($_, qw(metadata namespace)) eq $namespace && $_->{metadata}{name} eq $name } @{$result->{clusters}{$cluster}};
}

sub referenced {
    my ($cluster, $from, $reference) = @_;
    return find($cluster, text($reference, 'kind'), at($reference, 'namespace') // text($from, qw(metadata namespace)), text($reference, 'name'));
}

# Without a kustomization, Flux takes every manifest and every folder that has one.
sub flux_folder {
    my ($folder) = @_;
    return kustomize($folder) if $files->{"$folder/kustomization.yaml"};
    my %seen;
    my @entries = grep { !$seen{$_}++ } map { m{^(\Q$folder\E/[^/]+)} } files_under($folder) or return fail();
    return map { defined $files->{$_} ? objects(read_file($_)) : flux_folder($_) } @entries;
}

sub variables {
    my ($cluster, $kustomization) = @_;
    my @sources = map {
        $_->{kind} eq 'Secret' && $_->{name} eq 'cluster-vars' ? {DOMAIN => "$cluster.example.com"} : at(referenced($cluster, $kustomization, $_), 'data') // fail()
    } items($kustomization, qw(spec postBuild substituteFrom));
    return map { %$_ } @sources, at($kustomization, qw(spec postBuild substitute)) // ();
}

sub flux_kustomization {
    my ($cluster, $kustomization) = @_;
    my $spec = $kustomization->{spec};
    my $source = referenced($cluster, $kustomization, at($spec, 'sourceRef'));
    return fail() unless at($source, qw(spec url)) && at($spec, 'path');
    my @objects = $source->{metadata}{name} eq 'flux-system' ? flux_folder(normal_path($spec->{path}))
        : remote_source(join ' ', $source->{spec}{url}, text($source, qw(spec ref tag)), $spec->{path});
    my %variables = variables($cluster, $kustomization) or return @objects;
    return map { map_scalars($_, sub { $_[0] =~ s/\$\{(\w+)\}/$variables{$1} \/\/ ''/ger }) } @objects;
}

sub flux_release {
    my ($cluster, $release) = @_;
    my $chart = at($release, qw(spec chart spec));
    my $source = referenced($cluster, $release, at($chart, 'sourceRef')) or return fail();
    my $values = at($release, qw(spec values));
    for my $from (items($release, qw(spec valuesFrom))) {
        ($values) = documents(at(referenced($cluster, $release, $from), 'data', 'values.yaml') // return fail());
    }
    my @release = ($release->{metadata}{name}, $values);
    return in_namespace($release->{metadata}{namespace}, $source->{kind} eq 'GitRepository'
        ? local_chart(@release, normal_path(text($chart, 'chart'))) : remote_chart(@release, at($source, qw(spec url)), @$chart{qw(chart version)}));
}

sub flux {
    my ($cluster) = @_;
    my $objects = $result->{clusters}{$cluster} = [flux_folder("clusters/$cluster")];
    push @$objects, map { flux_kustomization($cluster, $_) } grep { $_->{kind} eq 'Kustomization' && $_->{metadata}{name} ne 'flux-system' } @$objects;
    push @$objects, map { flux_release($cluster, $_) } grep { $_->{kind} eq 'HelmRelease' } @$objects;
}

# Argo CD

sub argo_source {
    my ($name, $source) = @_;
    my $values = at($source, qw(helm valuesObject)) // (documents(text($source, qw(helm values))))[0];
    return remote_chart($name, $values, @$source{qw(repoURL chart targetRevision)}) if at($source, 'chart');
    return fail() unless at($source, 'repoURL') && at($source, 'path');
    return remote_source("$source->{repoURL} $source->{path}") if $source->{repoURL} !~ m{/fleet\.git$};
    my $folder = normal_path($source->{path});
    if (my ($host) = ($files->{"$folder/main.jsonnet"} // '') =~ /host: "(.*)"/) {
        return route_and_service('made', {parentRefs => [{name => 'public', namespace => 'infra'}], hostnames => [$host]}, 'made', {port => 80});
    }
    return kustomize($folder) if $files->{"$folder/kustomization.yaml"};
    return local_chart($name, $values, $folder) if $files->{"$folder/Chart.yaml"} || $source->{helm};
    my @paths = files_under($folder) or return fail();
    return objects(map { read_file($_) } grep { m{^\Q$folder\E/[^/]+$} } @paths);
}

sub applications {
    my ($object) = @_;
    return $object if $object->{kind} eq 'Application';
    return if $object->{kind} ne 'ApplicationSet';
    return map {
        my $element = $_;
        map_scalars(at($object, qw(spec template)) // {}, sub { $_[0] =~ s/\{\{(\w+)\}\}/$element->{$1} \/\/ $&/ger });
    } map { items($_, qw(list elements)) } items($object, qw(spec generators));
}

sub argo {
    for my $application (map { applications($_) } @_) {
        my ($name, $destination) = (text($application, qw(metadata name)), at($application, qw(spec destination)));
        unless ($destination && $name =~ /^[\w-]+$/) {
            fail();
            next;
        }
        my @objects = in_namespace($destination->{namespace}, argo_source($name, at($application, qw(spec source))));
        push @{$result->{clusters}{$destination->{name} // $destination->{server}}}, @objects;
        argo(@objects);
    }
}

# deploy(REPOSITORY) returns:
#   clusters    {NAME => [OBJECT...]}
#   failed      whether a build or a sync fails
#   read        {PATH => 1} for the files that were used
#   unrendered  the inputs, other than images, of the charts with Routes that only Helm can render
sub deploy {
    my ($repository) = @_;
    $files = $repository->{files};
    $result = {clusters => {}, failed => 0, read => {}, unrendered => []};
    for my $cluster (@{$repository->{clusters}}) {
        if ($repository->{tool} eq 'flux') { flux($cluster) }
        elsif ($repository->{tool} eq 'argo') { argo(read_file("bootstrap/$cluster.yaml")) }
        else { $result->{clusters}{$cluster} = [kustomize("clusters/$cluster")] }
    }
    in_namespace('default', @$_) for values %{$result->{clusters}};
    return $result;
}

1;
