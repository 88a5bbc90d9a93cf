# See queries-old.yaml.
---
{apiVersion: gateway.networking.k8s.io/v1, kind: Gateway, metadata: {name: edge}, spec: {gatewayClassName: example,
  listeners: [{name: http, protocol: HTTP, port: 80}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: parameter},
  spec: {parentRefs: [{name: edge}], hostnames: [parameter.test], rules: [{matches: [{queryParams: [{name: c,
  value: d}]}], backendRefs: [{name: new, port: 80}]}]}}
---
{apiVersion: networking.k8s.io/v1, kind: Ingress, metadata: {name: redirect,
  annotations: {nginx.ingress.kubernetes.io/permanent-redirect: "http://elsewhere.test/"}},
  spec: {ingressClassName: nginx, rules: [{host: redirect.test, http: {paths: [{path: "/", pathType: Prefix,
  backend: {service: {name: app, port: {number: 80}}}}]}}]}}
