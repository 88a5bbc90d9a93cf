# See any-host-old.yaml.
---
{apiVersion: gateway.networking.k8s.io/v1, kind: Gateway, metadata: {name: edge}, spec: {gatewayClassName: example,
  listeners: [{name: http, protocol: HTTP, port: 8080}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: all}, spec: {parentRefs: [{name: edge}],
  rules: [{filters: [{type: RequestRedirect, requestRedirect: {scheme: https}}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: address},
  spec: {parentRefs: [{name: edge}], rules: [{matches: [{headers: [{name: Host, value: 192.0.2.1}]}],
  backendRefs: [{name: ip, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: taken}, spec: {parentRefs: [{name: edge}],
  hostnames: [any.invalid], rules: [{backendRefs: [{name: old, port: 80}]}]}}
