# A finding of every rule that needs no repository. Each namespace is a case of its own.
---
{apiVersion: cert-manager.io/v1, kind: ClusterIssuer, metadata: {name: acme},
  spec: {acme: {solvers: [{http01: {gatewayHTTPRoute: {parentRefs: [{kind: Gateway, name: edge,
  namespace: acme}]}}}]}}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: Gateway, metadata: {name: edge, namespace: acme},
  spec: {gatewayClassName: example, listeners: [{name: http, protocol: HTTP, port: 80}]}}
---
{apiVersion: cert-manager.io/v1, kind: Certificate, metadata: {name: tls, namespace: solver}, spec: {secretName: tls,
  dnsNames: [solver.test], issuerRef: {kind: ClusterIssuer, name: acme}}}
---
{apiVersion: gateway.networking.k8s.io/v1alpha2, kind: GRPCRoute, metadata: {name: api, namespace: version},
  spec: {parentRefs: [{name: edge}], rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: Gateway, metadata: {name: edge, namespace: backend},
  spec: {gatewayClassName: example, listeners: [{name: http, protocol: HTTP, port: 80}]}}
---
{apiVersion: v1, kind: Service, metadata: {name: shop-web, namespace: backend}, spec: {ports: [{port: 80}]}}
---
{apiVersion: gateway.networking.k8s.io/v1beta1, kind: ReferenceGrant, metadata: {name: shop, namespace: data},
  spec: {from: [{group: gateway.networking.k8s.io, kind: GRPCRoute, namespace: backend}], to: [{group: "",
  kind: Service}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: shop, namespace: backend},
  spec: {parentRefs: [{name: edge}], hostnames: [backend.test], rules: [{matches: [{path: {value: "/a"}}],
  backendRefs: [{name: web, port: 80}]}, {matches: [{path: {value: "/b"}}], backendRefs: [{name: shop-web,
  port: 8080}]}, {backendRefs: [{name: search, namespace: data, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: Gateway, metadata: {name: edge, namespace: cert},
  spec: {gatewayClassName: example, listeners: [{name: expired, protocol: HTTPS, port: 443,
  hostname: "shop.example.com", tls: {certificateRefs: [{name: expired}]}}, {name: garbled, protocol: HTTPS, port: 443,
  hostname: "garbled.test", tls: {certificateRefs: [{name: garbled}]}}, {name: narrow, protocol: HTTPS, port: 443,
  hostname: "narrow.test", tls: {certificateRefs: [{name: narrow}]}}, {name: absent, protocol: HTTPS, port: 443,
  hostname: "absent.test", tls: {certificateRefs: [{name: other-tls}]}}, {name: foreign, protocol: HTTPS, port: 443,
  hostname: "foreign.test", tls: {certificateRefs: [{name: tls, namespace: data}]}}, {name: wild, protocol: HTTPS,
  port: 443, hostname: "*.wild.test", tls: {certificateRefs: [{name: wild}]}}]}}
---
apiVersion: v1
kind: Secret
metadata: {name: expired, namespace: cert}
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
{apiVersion: v1, kind: Secret, metadata: {name: garbled, namespace: cert}, data: {tls.crt: Y2hhbmdlIG1l}}
---
{apiVersion: cert-manager.io/v1, kind: Certificate, metadata: {name: narrow, namespace: cert},
  spec: {secretName: narrow, dnsNames: [wide.test], issuerRef: {name: acme}}}
---
{apiVersion: cert-manager.io/v1, kind: Certificate, metadata: {name: other, namespace: cert}, spec: {secretName: other,
  dnsNames: [absent.test], issuerRef: {name: acme}}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: shop, namespace: cert},
  spec: {parentRefs: [{name: edge}], hostnames: [narrow.test, a.b.wild.test, shop.example.com],
  rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: Gateway, metadata: {name: edge, namespace: issued,
  annotations: {cert-manager.io/cluster-issuer: acme}}, spec: {gatewayClassName: example, listeners: [{name: twice,
  protocol: HTTPS, port: 443, hostname: "twice.test", tls: {certificateRefs: [{name: twice}]}}, {name: nameless,
  protocol: HTTPS, port: 443, tls: {certificateRefs: [{name: nameless}]}}, {name: wild, protocol: HTTPS, port: 443,
  hostname: "*.issued.test", tls: {certificateRefs: [{name: wild}]}}]}}
---
{apiVersion: cert-manager.io/v1, kind: Certificate, metadata: {name: twice, namespace: issued},
  spec: {secretName: twice, dnsNames: [twice.test], issuerRef: {name: acme}}}
---
{apiVersion: cert-manager.io/v1, kind: Issuer, metadata: {name: acme, namespace: redundant},
  spec: {acme: {solvers: [{dns01: {rfc2136: {nameserver: 192.0.2.53}}}]}}}
---
{apiVersion: cert-manager.io/v1, kind: Certificate, metadata: {name: tls, namespace: redundant}, spec: {secretName: tls,
  dnsNames: ["*.redundant.test", a.redundant.test], issuerRef: {name: acme}}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: Gateway, metadata: {name: edge, namespace: istio},
  spec: {gatewayClassName: istio, listeners: [{name: http, protocol: HTTP, port: 80}, {name: dns, protocol: UDP,
  port: 53}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: rest, namespace: istio},
  spec: {parentRefs: [{name: edge}], rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: cart, namespace: istio},
  spec: {parentRefs: [{name: edge}], hostnames: [cart.test], rules: [{matches: [{path: {value: "/cart"}}],
  backendRefs: [{name: cart, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: Gateway, metadata: {name: edge, namespace: apex},
  spec: {gatewayClassName: example, addresses: [{type: Hostname, value: lb.example.net}], listeners: [{name: http,
  protocol: HTTP, port: 80}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: home, namespace: apex,
  annotations: {external-dns.alpha.kubernetes.io/target: cdn.example.net}}, spec: {parentRefs: [{name: edge}],
  hostnames: [example.org], rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: Gateway, metadata: {name: edge, namespace: dns,
  annotations: {external-dns.kubernetes.io/target: 192.0.2.1}}, spec: {gatewayClassName: example,
  listeners: [{name: http, protocol: HTTP, port: 80, hostname: "*.example.net"}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: Gateway, metadata: {name: inner, namespace: dns,
  annotations: {external-dns.kubernetes.io/target: 192.0.2.2}}, spec: {gatewayClassName: example,
  listeners: [{name: http, protocol: HTTP, port: 80, hostname: "*.example.net"}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: both, namespace: dns},
  spec: {parentRefs: [{name: edge}, {name: inner}], hostnames: [both.example.net], rules: [{backendRefs: [{name: app,
  port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: all, namespace: dns},
  spec: {parentRefs: [{name: edge}], hostnames: ["*.example.net"], rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: deep, namespace: dns},
  spec: {parentRefs: [{name: edge}], hostnames: [a.eu.example.net], rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: Gateway, metadata: {name: edge, namespace: host},
  spec: {gatewayClassName: example, listeners: [{name: http, protocol: HTTP, port: 80, hostname: "*.host.test",
  allowedRoutes: {namespaces: {from: All}}}, {name: own, protocol: HTTP, port: 80, hostname: "own.host.test"},
  {name: idle, protocol: HTTP, port: 80, hostname: "idle.test"}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: web, namespace: host},
  spec: {parentRefs: [{name: edge}], hostnames: [web.host.test, host.test], rules: [{backendRefs: [{name: app,
  port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: web, namespace: host},
  spec: {parentRefs: [{name: edge}], hostnames: [web.host.test, host.test], rules: [{backendRefs: [{name: app,
  port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: store, namespace: host},
  spec: {parentRefs: [{name: edge}], hostnames: [web.host.test], rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: GRPCRoute, metadata: {name: api, namespace: host},
  spec: {parentRefs: [{name: edge}], hostnames: [web.host.test], rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: shared, namespace: host},
  spec: {parentRefs: [{name: edge}], hostnames: [shared.host.test], rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: cart, namespace: guest},
  spec: {parentRefs: [{name: edge, namespace: host}], hostnames: [shared.host.test],
  rules: [{matches: [{path: {value: "/cart"}}], backendRefs: [{name: cart, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: hidden, namespace: host},
  spec: {parentRefs: [{name: edge, sectionName: http}], hostnames: [own.host.test], rules: [{backendRefs: [{name: app,
  port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: rest, namespace: host},
  spec: {parentRefs: [{name: edge}], rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: upper, namespace: host},
  spec: {parentRefs: [{name: edge}], hostnames: [Upper.host.test], rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: suffix, namespace: host},
  spec: {parentRefs: [{name: edge}], hostnames: ["*.co.uk"], rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: section, namespace: host},
  spec: {parentRefs: [{name: edge, sectionName: htp, port: 80}], hostnames: [a.host.test],
  rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: port, namespace: host},
  spec: {parentRefs: [{name: edge, port: 81}], hostnames: [a.host.test], rules: [{backendRefs: [{name: app,
  port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: orphan, namespace: host},
  spec: {parentRefs: [{name: egde}], hostnames: [b.host.test], rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: regex, namespace: host},
  spec: {parentRefs: [{name: edge}], hostnames: [regex.host.test], rules: [{matches: [{path: {type: RegularExpression,
  value: "/a/([0-9]+"}}], backendRefs: [{name: app, port: 80}]}, {matches: [{path: {type: RegularExpression,
  value: "/b/(.*)"}}], filters: [{type: URLRewrite, urlRewrite: {path: {type: ReplaceFullPath, replaceFullPath: /$1}}}],
  backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: status, namespace: host},
  spec: {parentRefs: [{name: edge}], hostnames: [status.host.test], rules: [{backendRefs: [{name: app, port: 80}]}]},
  status: {parents: [{parentRef: {name: edge}, conditions: [{type: Accepted, status: "False"}]}]}}
---
{apiVersion: gateway.envoyproxy.io/v1alpha1, kind: SecurityPolicy, metadata: {name: login, namespace: host},
  spec: {targetRefs: [{group: gateway.networking.k8s.io, kind: HTTPRoute, name: stor}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: Gateway, metadata: {name: edge, namespace: plain},
  spec: {gatewayClassName: example, listeners: [{name: http, protocol: HTTP, port: 80}, {name: a, protocol: HTTPS,
  port: 443, hostname: "a.plain.test", tls: {certificateRefs: [{name: tls}]}}, {name: b, protocol: HTTPS, port: 443,
  hostname: "b.plain.test", tls: {certificateRefs: [{name: tls}]}}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: blog, namespace: plain},
  spec: {parentRefs: [{name: edge}], hostnames: [blog.plain.test], rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: Gateway, metadata: {name: edge, namespace: redirect},
  spec: {gatewayClassName: example, listeners: [{name: http, protocol: HTTP, port: 80}, {name: https, protocol: HTTPS,
  port: 443, tls: {certificateRefs: [{name: tls}]}}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: upgrade, namespace: redirect},
  spec: {parentRefs: [{name: edge, sectionName: http}], rules: [{filters: [{type: RequestRedirect,
  requestRedirect: {scheme: https}}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: shop, namespace: redirect},
  spec: {parentRefs: [{name: edge}], hostnames: [shop.redirect.test], rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: loop, namespace: redirect},
  spec: {parentRefs: [{name: edge}], hostnames: [loop.redirect.test], rules: [{matches: [{path: {value: "/loop"}}],
  filters: [{type: RequestRedirect, requestRedirect: {scheme: https}}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: Gateway, metadata: {name: edge, namespace: listener},
  spec: {gatewayClassName: example, listeners: [{name: one, protocol: HTTP, port: 80}, {name: two, protocol: HTTP,
  port: 80}, {name: db, protocol: TCP, port: 5432, hostname: "db.test"}, {name: odd, protocol: HBONE, port: 15008},
  {name: kinds, protocol: HTTP, port: 81, allowedRoutes: {kinds: [{kind: TCPRoute}]}}, {name: picky, protocol: HTTP,
  port: 82, allowedRoutes: {namespaces: {from: Selector, selector: {matchLabels: {team: shop}}}}}, {name: quoted,
  protocol: HTTP, port: "83"}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: ListenerSet, metadata: {name: extra, namespace: listener},
  spec: {parentRef: {name: edge}, listeners: [{name: extra, protocol: HTTP, port: 84}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: picked, namespace: listener},
  spec: {parentRefs: [{name: edge, sectionName: picky}], hostnames: [picked.test], rules: [{backendRefs: [{name: app,
  port: 80}]}]}}
