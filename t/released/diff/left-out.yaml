# Objects that are left out. The fingerprint of each has the first message about it.
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: variable}, spec: {parentRefs: [{name: edge,
  port: "${PORT}"}], hostnames: [a.test], rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: created, creationTimestamp: yesterday},
  spec: {parentRefs: [{name: edge}], hostnames: [a.test], rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: choice}, spec: {parentRefs: [{name: edge}],
  hostnames: [a.test], rules: [{matches: [{path: {type: Prefix, value: "/"}}], backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: range}, spec: {parentRefs: [{name: edge}],
  hostnames: [a.test], rules: [{backendRefs: [{name: app, port: 70000}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: not-a-list}, spec: {hostnames: a.test}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: not-a-mapping}, spec: {parentRefs: [1]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: not-a-string},
  spec: {parentRefs: [{name: [a]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: not-an-integer},
  spec: {parentRefs: [{name: a, port: {a: b}}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: boolean}, spec: {rules: true}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: float}, spec: {rules: 1.5}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: null-item}, spec: {rules: [null]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: unknown-field}, spec: {hostname: a.test}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: top-level}, spec: {}, hostnames: [a.test]}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: required},
  spec: {parentRefs: [{port: 80}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: repeated-key}, spec: {hostnames: [a.test],
  hostnames: [b.test]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {}, spec: {hostnames: [a.test]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: namespace, namespace: Bad_NS}, spec: {}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: Gateway, metadata: {name: selector}, spec: {gatewayClassName: example,
  listeners: [{name: http, protocol: HTTP, port: 80, allowedRoutes: {namespaces: {from: Selector,
  selector: {matchExpressions: [{key: a, operator: In}]}}}}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HttpRoute, metadata: {name: kind}, spec: {}}
---
{apiVersion: gateway.networking.io/v1, kind: HTTPRoute, metadata: {name: group}, spec: {}}
---
{kind: HTTPRoute, metadata: {name: versionless}, spec: {}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: annotation,
  annotations: {gwhost/ignore: [a]}}, spec: {parentRefs: [{name: edge}], hostnames: [a.test],
  rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: Gateway, metadata: {name: repeated-label},
  spec: {gatewayClassName: example, listeners: [{name: http, protocol: HTTP, port: 80,
  allowedRoutes: {namespaces: {from: Selector, selector: {matchLabels: {a: b, a: c}}}}}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: Gateway, metadata: {name: listeners},
  spec: {gatewayClassName: example}}
---
{apiVersion: gateway.networking.k8s.io/v1beta1, kind: ReferenceGrant, metadata: {name: grant}, spec: {from: []}}
