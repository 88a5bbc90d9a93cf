# Random GitOps repositories, in which every deployed Route attaches and reaches its backends.
package Changes::Repository;
use strict;
use warnings;
use Exporter 'import';
use List::Util qw(pairs shuffle);
use Changes::Random qw(pick chance);

our @EXPORT_OK = qw(random_repository);

my $GATEWAY_API = 'gateway.networking.k8s.io';
my $ENVOY = 'gateway.envoyproxy.io';
my $URL = 'https://git.example.com/team/fleet.git';
my %API_VERSION = (
    (map { $_ => "$GATEWAY_API/v1" } qw(GatewayClass Gateway HTTPRoute BackendTLSPolicy)),
    (map { $_ => "$ENVOY/v1alpha1" } qw(EnvoyProxy Backend HTTPRouteFilter SecurityPolicy BackendTrafficPolicy ClientTrafficPolicy)),
    (map { $_ => 'v1' } qw(Namespace Service ConfigMap)),
    (map { $_ => 'source.toolkit.fluxcd.io/v1' } qw(GitRepository HelmRepository)),
    (map { $_ => 'argoproj.io/v1alpha1' } qw(Application ApplicationSet)),
    ReferenceGrant => "$GATEWAY_API/v1beta1",
    Deployment => 'apps/v1',
    ServiceMonitor => 'monitoring.coreos.com/v1',
    Kustomization => 'kustomize.toolkit.fluxcd.io/v1',
    HelmRelease => 'helm.toolkit.fluxcd.io/v2',
);

# The repository that is being made.
my (%files, $tool, @clusters, $domain, $variables, @gateways, $by_selector);

# YAML text. A piece is one or more lines, without the last newline; an empty one is left out.

sub lines { join "\n", grep { length } @_ }
sub indent { lines(@_) =~ s/^/  /mgr }
sub block { my ($key, @body) = @_; length lines(@body) ? "$key:\n" . indent(@body) : '' }
sub item { indent(@_) =~ s/^ /-/r }
sub list { my ($key, @items) = @_; block($key, map { item($_) } grep { length } @items) }
sub literal { my ($key, @body) = @_; "$key: |\n" . indent(@body) }
sub maybe { my ($probability, @body) = @_; chance($probability) ? lines(@body) : '' }
sub put { my ($path, @documents) = @_; $files{$path} = join("\n---\n", @documents) . "\n" }

# object(KIND, '[NAMESPACE/]NAME', MORE_METADATA, BODY...)
sub object {
    my ($kind, $id, $metadata, @body) = @_;
    my ($name, $namespace) = reverse split m{/}, $id;
    return lines("apiVersion: $API_VERSION{$kind}", "kind: $kind", block('metadata', "name: $name", $namespace && "namespace: $namespace", $metadata), @body);
}

sub with_spec { my ($kind, $id, @spec) = @_; object($kind, $id, '', block('spec', @spec)) }

sub kustomization {
    my ($folder, @body) = @_;
    put("$folder/kustomization.yaml", lines('apiVersion: kustomize.config.k8s.io/v1beta1', 'kind: Kustomization', @body));
}

# put_resources(FOLDER, NAME => DOCUMENT, ...): some documents share a file. Returns the names of the files.
sub put_resources {
    my ($folder, @documents) = @_;
    my (@names, %documents);
    for (pairs @documents) {
        push @names, "$_->[0].yaml" unless @names && chance(0.25);
        push @{$documents{$names[-1]}}, $_->[1];
    }
    put("$folder/$_", @{$documents{$_}}) for @names;
    return @names;
}

sub json_patch {
    my ($kind, $name, $path, $value) = @_;
    return lines("target: {kind: $kind, name: $name}", literal('patch', item('op: replace', "path: $path", "value: $value")));
}

# The platform

sub gateway {
    my ($name) = @_;
    my $allowed = block('allowedRoutes', block('namespaces',
        $by_selector ? ('from: Selector', block('selector', block('matchLabels', 'exposed: shared'))) : 'from: All'));
    my $hostname = qq{hostname: "*.$domain"};
    return with_spec('Gateway', "infra/$name", "gatewayClassName: $name-class", list('listeners',
        lines('name: web', 'port: 80', 'protocol: HTTP', $hostname, $allowed),
        lines('name: secure', 'port: 443', 'protocol: HTTPS', $hostname, $allowed, block('tls', list('certificateRefs', "name: $name-tls")))));
}

sub platform {
    my (@apps) = @_;
    my @documents;
    for my $name (@gateways) {
        push @documents,
            $name => gateway($name),
            "$name-class" => with_spec('GatewayClass', "$name-class", "controllerName: $ENVOY/gatewayclass-controller",
                block('parametersRef', "group: $ENVOY", 'kind: EnvoyProxy', "name: $name-proxy", 'namespace: infra')),
            "$name-proxy" => with_spec('EnvoyProxy', "infra/$name-proxy", block('provider', 'type: Kubernetes',
                block('kubernetes', block('envoyService', 'externalTrafficPolicy: Local', 'loadBalancerIP: 192.0.2.' . (1 + @documents)))));
    }
    push @documents, clients => with_spec('ClientTrafficPolicy', 'infra/clients',
        list('targetRefs', lines("group: $GATEWAY_API", 'kind: Gateway', "name: $gateways[0]")),
        block('clientIPDetection', block('xForwardedFor', 'numTrustedHops: 1'))) if chance(0.7);
    push @documents, map { ("$_-namespace" => object('Namespace', $_, block('labels', 'exposed: shared', 'team: red'))) } @apps if $by_selector;
    push @documents, charts => with_spec('HelmRepository', 'flux-system/charts', 'url: https://charts.example.com/stable'),
        'bjw-s' => with_spec('HelmRepository', 'flux-system/bjw-s', 'url: https://bjw-s-labs.github.io/helm-charts') if $tool eq 'flux';
    kustomization('infra/base', list('resources', put_resources('infra/base', @documents)));
    for my $cluster (@clusters) {
        kustomization("infra/$cluster", list('resources', '../base'),
            maybe(0.4, list('patches', json_patch('Gateway', $gateways[0], '/spec/listeners/0/port', 8080))));
    }
}

# Apps of plain manifests

sub parent_refs {
    my ($gateway) = @_;
    return list('parentRefs', lines("name: $gateway", 'namespace: infra', maybe(0.5, 'sectionName: ' . pick(qw(web secure)))));
}

sub service {
    my ($id, $app) = @_;
    return object('Service', $id, maybe(0.3, block('labels', 'team: red')), block('spec', block('selector', "app: $app", maybe(0.5, 'track: blue')),
        list('ports', lines('name: main', 'port: 80', 'targetPort: 8080'), maybe(0.3, 'name: metrics', 'port: 9090'))));
}

sub deployment {
    my ($name, $image, $replicas) = @_;
    return with_spec('Deployment', $name, "replicas: $replicas", "selector: {matchLabels: {role: worker}}",
        block('template', 'metadata: {labels: {role: worker}}', block('spec', list('containers', lines('name: main', "image: $image")))));
}

# Returns the Route and the other documents. Each rule has backends of its own, so none can stand in for another.
sub manifests {
    my ($app, $gateway) = @_;
    my (@rules, @documents);
    my $rule = sub {
        my ($path, $more, @backends) = @_;
        push @rules, lines(list('matches', block('path', 'type: PathPrefix', "value: $path")), list('backendRefs', @backends), $more);
    };
    my $backend = sub {
        push @documents, $_[0] => service("$app-$_[0]", $app);
        return lines("name: $app-$_[0]", 'port: 80');
    };
    my $filter = chance(0.6) && lines('type: ExtensionRef', block('extensionRef', "group: $ENVOY", 'kind: HTTPRouteFilter', "name: $app-filter"));
    push @documents, filter => with_spec('HTTPRouteFilter', "$app-filter",
        block('urlRewrite', block('hostname', 'type: Header', 'header: x-host'))) if $filter;
    $rule->('/', lines(list('filters', $filter), maybe(0.6, block('timeouts', 'request: 10s')), maybe(0.3, block('retry', 'attempts: 2')),
        maybe(0.3, block('sessionPersistence', 'sessionName: visit'))), $backend->('front'));
    $rule->('/next', '', lines($backend->('stable'), 'weight: 90'), lines($backend->('canary'), 'weight: 10')) if chance(0.25);
    $rule->('/api', '', lines("name: $app-api", "namespace: $app-data", 'port: 80')) if $files{"apps/base/$app-data/kustomization.yaml"};
    if (chance(0.4)) {
        $rule->('/old', '', lines("group: $ENVOY", 'kind: Backend', "name: $app-legacy"));
        push @documents, legacy => with_spec('Backend', "$app-legacy", list('endpoints', block('fqdn', 'hostname: legacy.example.net', 'port: 8443')));
    }
    push @documents, access => with_spec('SecurityPolicy', "$app-access",
        list('targetRefs', lines("group: $GATEWAY_API", 'kind: HTTPRoute', "name: $app-route")), block('authorization', 'defaultAction: Deny',
            list('rules', lines('action: Allow', block('principal', list('clientCIDRs', '10.0.0.0/8')))))) if chance(0.6);
    push @documents, limits => with_spec('BackendTrafficPolicy', "$app-limits",
        list('targetSelectors', lines('kind: HTTPRoute', block('matchLabels', 'tier: limited'))),
        block('circuitBreaker', 'maxConnections: 100')) if chance(0.6);
    push @documents, tls => with_spec('BackendTLSPolicy', "$app-tls", list('targetRefs', lines('group: ""', 'kind: Service', "name: $app-front")),
        block('validation', "hostname: $app.example.net", 'wellKnownCACertificates: System')) if chance(0.4);
    push @documents, deployment => deployment("$app-pods", "registry.example.com/$app:1.0.0", 2);
    push @documents, settings => object('ConfigMap', "$app-settings", '', block('data', 'level: info', 'theme: dark')) if chance(0.5);
    push @documents, monitor => with_spec('ServiceMonitor', "$app-monitor", list('endpoints', 'path: /metrics')) if chance(0.4);
    return object('HTTPRoute', "$app-route", block('labels', 'tier: limited', maybe(0.3, 'team: red')),
        block('spec', parent_refs($gateway), list('hostnames', "$app.$domain", maybe(0.3, "www.$app.$domain")), list('rules', @rules))), @documents;
}

# A Service in another namespace, and its grant.
sub data_namespace {
    my ($app) = @_;
    my $grant = with_spec('ReferenceGrant', "$app-grant", list('from', lines("group: $GATEWAY_API", 'kind: HTTPRoute', "namespace: $app")),
        list('to', lines('group: ""', 'kind: Service', maybe(0.5, "name: $app-api"))));
    kustomization("apps/base/$app-data", "namespace: $app-data",
        list('resources', put_resources("apps/base/$app-data", api => service("$app-api", $app), grant => $grant)));
}

# Copies of a Route that nothing deploys, with another backend.
sub undeployed_copies {
    my ($app, $gateway) = @_;
    my $copy = with_spec('HTTPRoute', "$app/$app-route", parent_refs($gateway), list('hostnames', "$app.$domain"),
        list('rules', list('backendRefs', lines('name: sample', 'port: 80'))));
    put("apps/base/$app/unused.yaml", $copy) if chance(0.4);
    put(pick(qw(archive docs/examples)) . "/$app.yaml", $copy) if $tool ne 'kustomize' && chance(0.6);
}

# Charts. Each function returns the chart's name, its version if it is remote, and the release's values.

sub local_chart {
    my ($app, $gateway) = @_;
    my $folder = $tool eq 'kustomize' ? "apps/base/$app/charts/$app-chart" : "charts/$app-chart";
    my $name = '{{ .Release.Name }}';
    put("$folder/Chart.yaml", lines('apiVersion: v2', "name: $app-chart", 'version: 0.1.0'));
    put("$folder/values.yaml", lines(block('image', "repository: registry.example.com/$app", 'tag: 1.0.0'), 'replicas: 1', 'prefix: /app',
        block('expose', 'enabled: true', 'host: sample.example.org')));
    put("$folder/templates/route.yaml", lines('{{- if .Values.expose.enabled }}',
        with_spec('HTTPRoute', $name, parent_refs($gateway), list('hostnames', '{{ .Values.expose.host }}'), list('rules',
            lines(list('matches', block('path', 'value: {{ .Values.prefix }}')), list('backendRefs', lines("name: $name", 'port: 80'))))),
        '{{- end }}'));
    put("$folder/templates/service.yaml", service($name, $app));
    put("$folder/templates/deployment.yaml", deployment($name, '{{ .Values.image.repository }}:{{ .Values.image.tag }}', '{{ .Values.replicas }}'));
    return "$app-chart", undef, lines(block('expose', "host: $app.$domain"), maybe(0.5, block('image', 'tag: 1.1.0')));
}

sub remote_chart {
    my ($app, $gateway) = @_;
    return 'webapp', '2.0.0', lines(block('image', 'tag: 1.0.0'),
        block('route', 'enabled: true', parent_refs($gateway), list('hostnames', "$app.$domain")));
}

sub unrelated_chart { 'database', '3.0.0', lines(block('image', 'tag: 16.0.0'), block('persistence', 'size: 8Gi')) }

sub app_template {
    my ($app, $gateway) = @_;
    return 'app-template', '5.1.0', lines(
        "controllers: {main: {containers: {main: {image: {repository: registry.example.com/$app, tag: 1.0.0}}}}}",
        block('service', block('main', block('ports', block('http', 'port: 80', 'targetPort: 8080')))),
        block('route', block('main', parent_refs($gateway), list('hostnames', "$app.$domain"),
            maybe(0.6, list('rules', lines(list('backendRefs', '{identifier: main, port: 80}'), maybe(0.5, block('timeouts', 'request: 10s'))))))));
}

sub chart_url { $_[0] eq 'app-template' ? 'https://bjw-s-labs.github.io/helm-charts' : 'https://charts.example.com/stable' }

sub flux_release {
    my ($app, $chart, $version, $values) = @_;
    my $source = !$version ? 'GitRepository, name: flux-system' : 'HelmRepository, name: ' . ($chart eq 'app-template' ? 'bjw-s' : 'charts');
    my $apart = chance(0.25);
    return release => with_spec('HelmRelease', "$app-release", 'interval: 10m',
        block('chart', block('spec', $version ? ("chart: $chart", "version: $version") : "chart: ./charts/$chart",
            "sourceRef: {kind: $source, namespace: flux-system}")),
        $apart ? list('valuesFrom', "{kind: ConfigMap, name: $app-values}") : block('values', $values)),
        $apart ? (values => object('ConfigMap', "$app-values", '', block('data', literal('values.yaml', $values)))) : ();
}

# What deploys the folders

sub flux_kustomization {
    my ($name, $path, $cluster, $source) = @_;
    my $substitution = $variables eq 'inline' ? block('substitute', "DOMAIN: $cluster.example.com")
        : $variables ? list('substituteFrom', "{kind: $variables, name: cluster-vars}") : '';
    return with_spec('Kustomization', "flux-system/$name", 'interval: 10m', 'prune: true', "path: ./$path",
        'sourceRef: {kind: GitRepository, name: ' . ($source // 'flux-system') . '}', $cluster ? block('postBuild', $substitution) : ());
}

sub application_spec {
    my ($cluster, $namespace, @source) = @_;
    my $destination = $cluster && @clusters > 1 ? "name: $cluster" : 'server: https://kubernetes.default.svc';
    return 'project: default', block('source', @source), "destination: {$destination, namespace: $namespace}";
}

sub folder_source { "repoURL: $URL", "path: $_[0]" }

sub chart_source {
    my ($chart, $version, $values) = @_;
    return $version ? ('repoURL: ' . chart_url($chart), "chart: $chart", "targetRevision: $version") : folder_source("charts/$chart"),
        block('helm', chance(0.7) ? block('valuesObject', $values) : literal('values', $values));
}

sub flux_cluster {
    my ($cluster, @apps) = @_;
    put("clusters/$cluster/flux-system/gotk-sync.yaml",
        with_spec('GitRepository', 'flux-system/flux-system', 'interval: 1m', "url: $URL", 'ref: {branch: main}'),
        with_spec('Kustomization', 'flux-system/flux-system', 'interval: 10m', 'prune: true', "path: ./clusters/$cluster",
            'sourceRef: {kind: GitRepository, name: flux-system}'));
    my @documents = (infra => flux_kustomization('infra-sync', "infra/$cluster", $cluster));
    if (chance(0.5)) {
        push @documents, map { ($_->{name} => flux_kustomization("$_->{name}-sync", $_->{folder}{$cluster}, $cluster)) } @apps;
    } else {
        kustomization("apps/$cluster", list('resources', map { $_->{folder}{$cluster} =~ s{^apps/$cluster/}{}r =~ s{^apps/}{../}r } @apps));
        push @documents, apps => flux_kustomization('apps-sync', "apps/$cluster", $cluster);
    }
    push @documents, vars => object('ConfigMap', 'flux-system/cluster-vars', '', block('data', "DOMAIN: $cluster.example.com")) if $variables eq 'ConfigMap';
    push @documents, 'partner-source' => with_spec('GitRepository', 'flux-system/partner', 'interval: 1m',
            'url: https://git.example.com/others/partner.git', block('ref', 'tag: v1.0.0')),
        partner => flux_kustomization('partner-sync', 'deploy', '', 'partner') if !$by_selector && !$variables && chance(0.7);
    put_resources("clusters/$cluster", @documents);
}

sub argo_cluster {
    my ($cluster, @apps) = @_;
    my $application = sub { my ($name, @spec) = @_; $name => with_spec('Application', "argocd/$name-$cluster", application_spec($cluster, @spec)) };
    put("bootstrap/$cluster.yaml", with_spec('Application', "argocd/root-$cluster", application_spec('', 'argocd', folder_source("clusters/$cluster"))));
    my @documents = $application->('infra', 'infra', folder_source("infra/$cluster"));
    push @documents, map { $application->($_->{name}, $_->{name}, chart_source(@{$_->{chart}})) } grep { $_->{chart} } @apps;
    my @folders = grep { !$_->{chart} } @apps;
    if (chance(0.5)) {
        push @documents, map { $application->($_->{name}, $_->{name}, folder_source($_->{folder}{$cluster})) } @folders;
    } else {
        push @documents, apps => with_spec('ApplicationSet', "argocd/apps-$cluster",
            list('generators', block('list', list('elements', map { lines("app: $_->{name}", "path: $_->{folder}{$cluster}") } @folders))),
            block('template', block('metadata', qq{name: "{{app}}-$cluster"}),
                block('spec', application_spec($cluster, '"{{app}}"', folder_source('"{{path}}"')))));
    }
    put_resources("clusters/$cluster", @documents);
}

sub kustomize_cluster {
    my ($cluster, @apps) = @_;
    kustomization("clusters/$cluster", list('resources', "../../infra/$cluster", map { "../../$_->{folder}{$cluster}" } @apps));
}

# Apps. Each is {name, folder => {CLUSTER => PATH}}, or {name, chart} where Argo CD deploys the chart itself.

sub base_only { my ($app) = @_; return {name => $app, folder => {map { $_ => "apps/base/$app" } @clusters}} }

sub manifest_app {
    my ($app, $gateway) = @_;
    my @apps = (base_only($app));
    if (chance(0.6)) {
        data_namespace($app);
        push @apps, base_only("$app-data");
    }
    kustomization("apps/base/$app", "namespace: $app", list('resources', put_resources("apps/base/$app", route => manifests($app, $gateway))));
    for my $cluster (grep { chance(0.7) } @clusters) {
        my $folder = $apps[0]{folder}{$cluster} = "apps/$cluster/$app";
        my @patches = maybe(0.5, json_patch('Deployment', "$app-pods", '/spec/replicas', 3));
        if (chance(0.5)) {
            put("$folder/hostnames.yaml", with_spec('HTTPRoute', "$app-route", list('hostnames', "$app-$cluster.$domain")));
            push @patches, 'path: hostnames.yaml';
        } elsif (chance(0.6)) {
            push @patches, json_patch('HTTPRoute', "$app-route", '/spec/hostnames/0', "$app-$cluster.$domain");
        }
        kustomization($folder, list('resources', "../../base/$app"), list('patches', @patches),
            maybe(0.5, list('images', lines("name: registry.example.com/$app", 'newTag: 1.2.0'))));
    }
    return @apps;
}

sub chart_app {
    my ($app, @chart) = @_;
    return {name => $app, chart => \@chart} if $tool eq 'argo';
    my ($chart, $version, $values) = @chart;
    kustomization("apps/base/$app", "namespace: $app", $tool eq 'flux'
        ? list('resources', put_resources("apps/base/$app", flux_release($app, @chart)))
        : list('helmCharts', lines("name: $chart", $version ? ('repo: ' . chart_url($chart), "version: $version") : (),
            "releaseName: $app-release", "namespace: $app", block('valuesInline', $values))));
    return base_only($app);
}

sub remote_app {
    my ($app) = @_;
    kustomization("apps/base/$app", "namespace: $app", list('resources', "https://git.example.com/others/$app.git//deploy?ref=v1.0.0"),
        list('patches', json_patch('HTTPRoute', 'upstream', '/spec/hostnames/0', "$app.$domain")));
    return base_only($app);
}

# For Argo CD. Only its first line has the form of a scalar that is edited.
sub jsonnet_app {
    my ($app) = @_;
    put("apps/base/$app/main.jsonnet", lines(qq(local app = {host: "$app.$domain"};),
        "[{apiVersion:'$GATEWAY_API/v1',kind:'HTTPRoute',metadata:{name:'made'},spec:{hostnames:[app.host],",
        "  parentRefs:[{name:'public',namespace:'infra'}],rules:[{backendRefs:[{name:'made',port:80}]}]}},",
        " {apiVersion:'v1',kind:'Service',metadata:{name:'made'},spec:{selector:{app:'made'},ports:[{port:80}]}}]"));
    return base_only($app);
}

# random_repository(flux|argo|kustomize, prod[, staging]): returns {tool, clusters => [NAME...], files => {PATH => TEXT}}.
sub random_repository {
    ($tool, @clusters) = @_;
    %files = ('README.md' => "The fleet.\n");
    @gateways = chance(0.7) ? qw(public) : qw(public internal);
    $variables = $tool eq 'flux' ? pick('', '', 'inline', 'ConfigMap', 'Secret', 'Secret') : '';
    $domain = $variables ? '${DOMAIN}' : 'example.com';
    $by_selector = chance(0.4);

    my @names = shuffle qw(shop blog wiki mail chat photos forum maps);
    my $first = shift @names;
    my @everywhere = (manifest_app($first, $gateways[0]), map { manifest_app(shift @names, $_) } @gateways[1 .. $#gateways]);
    undeployed_copies($first, $gateways[0]);
    my @others = map { my $app = shift @names; chart_app($app, $_->($app, pick(@gateways))) }
        grep { chance(0.5) } \&local_chart, \&remote_chart, \&app_template, \&unrelated_chart;
    push @others, remote_app(shift @names) if chance(0.35);
    push @others, jsonnet_app(shift @names) if $tool eq 'argo' && chance(0.7);
    platform(grep { !/-data$/ } map { $_->{name} } @everywhere, @others);

    my $deploy = {flux => \&flux_cluster, argo => \&argo_cluster, kustomize => \&kustomize_cluster}->{$tool};
    $deploy->($_, @everywhere, $_ eq 'prod' ? @others : grep { chance(0.7) } @others) for @clusters;
    return {tool => $tool, clusters => [@clusters], files => {%files}};
}

1;
