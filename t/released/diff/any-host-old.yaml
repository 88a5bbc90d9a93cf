# With any-host-new.yaml: the requests of a Route without hostnames.
---
{apiVersion: gateway.networking.k8s.io/v1, kind: Gateway, metadata: {name: edge}, spec: {gatewayClassName: example,
  listeners: [{name: http, protocol: HTTP, port: 8080}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: all}, spec: {parentRefs: [{name: edge}],
  rules: [{backendRefs: [{name: old, port: 80}]}]}}
