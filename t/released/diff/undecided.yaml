# What cannot be compared. The fingerprint of each has a digest of the object.
---
{apiVersion: gateway.networking.k8s.io/v1, kind: Gateway, metadata: {name: edge}, spec: {gatewayClassName: example,
  listeners: [{name: http, protocol: HTTP, port: 80}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: Gateway, metadata: {name: edge-guard},
  spec: {gatewayClassName: example, listeners: [{name: http, protocol: HTTP, port: 80, hostname: "staff.test"}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: Gateway, metadata: {name: picky}, spec: {gatewayClassName: example,
  listeners: [{name: http, protocol: HTTP, port: 80, hostname: "picky.test",
  allowedRoutes: {namespaces: {from: Selector, selector: {matchLabels: {a: b}, matchExpressions: [{key: c,
  operator: NotIn, values: [d]}, {key: e, operator: Exists}, {key: f, operator: DoesNotExist}]}}}}, {name: https,
  protocol: HTTPS, port: 443, hostname: "picky.test", tls: {certificateRefs: [{name: tls}]},
  allowedRoutes: {namespaces: {from: Selector, selector: {matchLabels: {team: shop}}}}}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: picky}, spec: {parentRefs: [{name: picky}],
  hostnames: [picky.test], rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: orphan},
  spec: {parentRefs: [{name: absent}], hostnames: [orphan.test], rules: [{matches: [{path: {type: Exact, value: "/a"},
  method: GET, headers: [{name: a, value: b}]}], filters: [{type: URLRewrite, urlRewrite: {hostname: a.test}},
  {type: RequestHeaderModifier, requestHeaderModifier: {set: [{name: a, value: b}]}}], backendRefs: [{name: app,
  port: 80}]}, {matches: [{path: {type: RegularExpression, value: "/b.*"}}], filters: [{type: RequestRedirect,
  requestRedirect: {scheme: https, port: 8443}}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: ListenerSet, metadata: {name: orphans},
  spec: {parentRef: {name: absent}, listeners: [{name: http, protocol: HTTP, port: 80}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: grandchild},
  spec: {parentRefs: [{name: orphans, kind: ListenerSet}], hostnames: [grandchild.test],
  rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: variable},
  spec: {parentRefs: [{name: edge}], hostnames: [variable.test], rules: [{backendRefs: [{name: "${BACKEND}",
  port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: unnamed},
  spec: {parentRefs: [{name: edge-guard}], hostnames: ["${HOST}"], rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: Gateway, metadata: {name: variable}, spec: {gatewayClassName: example,
  listeners: [{name: http, protocol: HTTP, port: 80, hostname: "${HOST}"}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: lookahead},
  spec: {parentRefs: [{name: edge}], hostnames: [lookahead.test], rules: [{matches: [{path: {type: RegularExpression,
  value: "/(?!a).*"}}], backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: host}, spec: {parentRefs: [{name: edge}],
  hostnames: ["*.host.test"], rules: [{matches: [{headers: [{name: Host, type: RegularExpression, value: a.*}]}],
  backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: tools.test/v1, kind: Site, metadata: {name: site}, spec: {route: {parentRefs: [{name: edge}],
  hostnames: [site.test]}}}
---
{apiVersion: networking.k8s.io/v1, kind: Ingress, metadata: {name: snippet,
  annotations: {nginx.ingress.kubernetes.io/server-snippet: "return 403;"}}, spec: {ingressClassName: nginx,
  rules: [{host: snippet.test, http: {paths: [{path: "/", pathType: Prefix, backend: {service: {name: app,
  port: {number: 80}}}}]}}]}}
---
{apiVersion: networking.k8s.io/v1, kind: Ingress, metadata: {name: encoded}, spec: {ingressClassName: nginx,
  rules: [{host: encoded.test, http: {paths: [{path: "/a%20b", pathType: Prefix, backend: {service: {name: app,
  port: {number: 80}}}}]}}]}}
