# With routes-new.yaml: the phrases of REQUESTS, OLD and NEW. Each hostname is a case of its own.
---
{apiVersion: gateway.networking.k8s.io/v1, kind: Gateway, metadata: {name: edge}, spec: {gatewayClassName: example,
  addresses: [{value: 192.0.2.1}], listeners: [{name: http, protocol: HTTP, port: 80}, {name: db, protocol: TCP,
  port: 5432}, {name: dns, protocol: UDP, port: 53}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: matches},
  spec: {parentRefs: [{name: edge}], hostnames: [matches.test], rules: [{matches: [{path: {type: Exact,
  value: "/exact"}}], backendRefs: [{name: old, port: 80}]}, {matches: [{path: {type: RegularExpression,
  value: "/v[0-9]+"}}], backendRefs: [{name: old, port: 80}]}, {matches: [{path: {value: "/all"}, method: POST,
  headers: [{name: a, value: b}, {name: c, type: RegularExpression, value: d+}], queryParams: [{name: e, value: f}]}],
  backendRefs: [{name: old, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: many}, spec: {parentRefs: [{name: edge}],
  hostnames: [many.test], rules: [{matches: [{path: {value: "/a"}}], backendRefs: [{name: old, port: 80}]},
  {matches: [{path: {value: "/b"}}], backendRefs: [{name: old, port: 80}]}, {matches: [{path: {value: "/c"}}],
  backendRefs: [{name: old, port: 80}]}, {matches: [{path: {value: "/d"}}], backendRefs: [{name: old, port: 80}]},
  {matches: [{path: {value: "/e"}}], backendRefs: [{name: old, port: 80}]}, {matches: [{path: {value: "/f"}}],
  backendRefs: [{name: old, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: within}, spec: {parentRefs: [{name: edge}],
  hostnames: [within.test], rules: [{matches: [{path: {value: "/a"}}], backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: GRPCRoute, metadata: {name: grpc}, spec: {parentRefs: [{name: edge}],
  hostnames: [grpc.test], rules: [{matches: [{method: {service: shop.Cart}}], backendRefs: [{name: old, port: 80}]},
  {matches: [{method: {method: Get}}], backendRefs: [{name: old, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: TCPRoute, metadata: {name: db}, spec: {parentRefs: [{name: edge}],
  rules: [{backendRefs: [{name: old, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: UDPRoute, metadata: {name: dns}, spec: {parentRefs: [{name: edge}],
  rules: [{backendRefs: [{name: old, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: weights, namespace: default},
  spec: {parentRefs: [{name: edge}], hostnames: [weights.test], rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: v1, kind: Service, metadata: {name: known}, spec: {ports: [{port: 80}]}}
---
{apiVersion: gateway.networking.k8s.io/v1beta1, kind: ReferenceGrant, metadata: {name: none, namespace: data},
  spec: {from: [{group: gateway.networking.k8s.io, kind: GRPCRoute, namespace: default}], to: [{group: "",
  kind: Service}]}}
---
{apiVersion: v1, kind: Namespace, metadata: {name: data}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: empty}, spec: {parentRefs: [{name: edge}],
  hostnames: [empty.test], rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: unusable},
  spec: {parentRefs: [{name: edge}], hostnames: [unusable.test], rules: [{backendRefs: [{name: known, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: rewrite},
  spec: {parentRefs: [{name: edge}], hostnames: [rewrite.test], rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: split}, spec: {parentRefs: [{name: edge}],
  hostnames: [split.test], rules: [{backendRefs: [{name: a, port: 80}, {name: b, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: filters},
  spec: {parentRefs: [{name: edge}], hostnames: [filters.test], rules: [{matches: [{path: {value: "/added"}}],
  backendRefs: [{name: app, port: 80}]}, {matches: [{path: {value: "/set"}}], filters: [{type: RequestHeaderModifier,
  requestHeaderModifier: {set: [{name: a, value: old}]}}], backendRefs: [{name: app, port: 80}]},
  {matches: [{path: {value: "/typeless"}}], backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: redirect},
  spec: {parentRefs: [{name: edge}], hostnames: ["*.redirect.test"], rules: [{filters: [{type: RequestRedirect,
  requestRedirect: {scheme: https, statusCode: 301}}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: guarded},
  spec: {parentRefs: [{name: edge}], hostnames: [guarded.test], rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: gateway.envoyproxy.io/v1alpha1, kind: SecurityPolicy, metadata: {name: login},
  spec: {targetRefs: [{group: gateway.networking.k8s.io, kind: HTTPRoute, name: guarded}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: moved}, spec: {parentRefs: [{name: edge}],
  hostnames: [moved.test], rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: Gateway, metadata: {name: second}, spec: {gatewayClassName: example,
  listeners: [{name: http, protocol: HTTP, port: 80, hostname: "*.test"}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: opened}, spec: {parentRefs: [{name: edge}],
  hostnames: [opened.test], rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: gateway.envoyproxy.io/v1alpha1, kind: SecurityPolicy, metadata: {name: staff},
  spec: {targetRefs: [{group: gateway.networking.k8s.io, kind: Gateway, name: edge-guard}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: Gateway, metadata: {name: edge-guard},
  spec: {gatewayClassName: example, listeners: [{name: http, protocol: HTTP, port: 80, hostname: "staff.test"}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: staff},
  spec: {parentRefs: [{name: edge-guard}], hostnames: [staff.test], rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: Gateway, metadata: {name: secure}, spec: {gatewayClassName: example,
  listeners: [{name: one, protocol: HTTPS, port: 443, hostname: "one.test", tls: {certificateRefs: [{name: old}]}},
  {name: pass, protocol: HTTPS, port: 443, hostname: "pass.test", tls: {certificateRefs: [{name: tls}]}}, {name: wild,
  protocol: HTTPS, port: 443, hostname: "*.wild.test", tls: {certificateRefs: [{name: wild}]}}, {name: own,
  protocol: HTTPS, port: 443, hostname: "own.test", tls: {certificateRefs: [{name: tls}]}}, {name: names,
  protocol: HTTPS, port: 443, hostname: "*.names.test", tls: {certificateRefs: [{name: names}]}}, {name: pair,
  protocol: HTTPS, port: 443, hostname: "pair.test", tls: {certificateRefs: [{name: a}]}}, {name: shop, protocol: HTTPS,
  port: 443, hostname: "*.example.com", tls: {certificateRefs: [{name: tls}]}}, {name: client, protocol: HTTPS,
  port: 8443, hostname: "client.test", tls: {certificateRefs: [{name: tls}]}}]}}
---
apiVersion: v1
kind: Secret
metadata: {name: shop}
stringData:
  tls.crt: |
    -----BEGIN CERTIFICATE-----
    MIIBaDCCARqgAwIBAgIUV7ZWHyUNOpLOdDl1tHeMoHQ2FAgwBQYDK2VwMBsxGTAX
    BgNVBAMMEHNob3AuZXhhbXBsZS5jb20wHhcNMjYxMjIxMTMwMDA1WhcNMjYxMjIy
    MTMwMDA1WjAbMRkwFwYDVQQDDBBzaG9wLmV4YW1wbGUuY29tMCowBQYDK2VwAyEA
    UbUJ3UEM9MckPi/z65JfW4+AZreHZoj5oyoQ6MSBD92jcDBuMB0GA1UdDgQWBBSs
    aga8yMCry4NGcEQO0oHfZq/0nTAfBgNVHSMEGDAWgBSsaga8yMCry4NGcEQO0oHf
    Zq/0nTAPBgNVHRMBAf8EBTADAQH/MBsGA1UdEQQUMBKCEHNob3AuZXhhbXBsZS5j
    b20wBQYDK2VwA0EAXET5s924MrKJulc4NBrukfEP/kDkXAEb1k959Xigkt5mTJ1g
    xQsg6jOjvSW2C1xxMicmAD3ULVz/qOpMhxiICg==
    -----END CERTIFICATE-----
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: secure},
  spec: {parentRefs: [{name: secure}], hostnames: [one.test, own.test, pair.test, client.test, blog.example.com,
  pass.test], rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: wild}, spec: {parentRefs: [{name: secure}],
  hostnames: ["*.wild.test"], rules: [{backendRefs: [{name: old, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: GatewayClass, metadata: {name: eg},
  spec: {controllerName: gateway.envoyproxy.io/gatewayclass-controller}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: Gateway, metadata: {name: envoy}, spec: {gatewayClassName: istio,
  listeners: [{name: http, protocol: HTTP, port: 80, hostname: "slash.test"}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: slash}, spec: {parentRefs: [{name: envoy}],
  hostnames: [slash.test], rules: [{matches: [{path: {value: "/a"}}], backendRefs: [{name: a, port: 80}]},
  {backendRefs: [{name: b, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: Gateway, metadata: {name: records}, spec: {gatewayClassName: example,
  addresses: [{value: 192.0.2.1}], listeners: [{name: http, protocol: HTTP, port: 80, hostname: "*.records.test"}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: records},
  spec: {parentRefs: [{name: records}], hostnames: [a.records.test], rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: Gateway, metadata: {name: balanced}, spec: {gatewayClassName: example,
  addresses: [{value: 192.0.2.1}], listeners: [{name: http, protocol: HTTP, port: 80, hostname: "a.balanced.test"}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: balanced},
  spec: {parentRefs: [{name: balanced}], hostnames: [a.balanced.test], rules: [{backendRefs: [{name: app,
  port: 80}]}]}}
---
{apiVersion: kuadrant.io/v1, kind: DNSPolicy, metadata: {name: balanced},
  spec: {targetRef: {group: gateway.networking.k8s.io, kind: Gateway, name: balanced}, providerRefs: [{name: dns}],
  loadBalancing: {defaultGeo: true, geo: EU, weight: 100}}}
