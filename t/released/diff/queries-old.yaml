# With queries-new.yaml: the phrases about the query of a request.
---
{apiVersion: gateway.networking.k8s.io/v1, kind: Gateway, metadata: {name: edge}, spec: {gatewayClassName: example,
  listeners: [{name: http, protocol: HTTP, port: 80}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: parameter},
  spec: {parentRefs: [{name: edge}], hostnames: [parameter.test], rules: [{matches: [{queryParams: [{name: a,
  value: b}]}], backendRefs: [{name: old, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: redirect},
  spec: {parentRefs: [{name: edge}], hostnames: [redirect.test], rules: [{filters: [{type: RequestRedirect,
  requestRedirect: {hostname: elsewhere.test, statusCode: 301, path: {type: ReplaceFullPath, replaceFullPath: /}}}]}]}}
