# For --migration: guards of the whole controller, and filters on both a rule and its backend.
---
{apiVersion: v1, kind: ConfigMap, metadata: {name: ingress-nginx-controller}, data: {ssl-redirect: "false",
  global-auth-url: "https://login.test", block-cidrs: 192.0.2.0/24}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: Gateway, metadata: {name: edge}, spec: {gatewayClassName: example,
  listeners: [{name: http, protocol: HTTP, port: 80}, {name: https, protocol: HTTPS, port: 443,
  tls: {certificateRefs: [{name: tls}]}}]}}
---
{apiVersion: networking.k8s.io/v1, kind: Ingress, metadata: {name: shop}, spec: {ingressClassName: nginx,
  tls: [{hosts: [shop.test], secretName: tls}], rules: [{host: shop.test, http: {paths: [{path: "/", pathType: Prefix,
  backend: {service: {name: app, port: {number: 80}}}}]}}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: shop}, spec: {parentRefs: [{name: edge}],
  hostnames: [shop.test], rules: [{filters: [{type: RequestHeaderModifier, requestHeaderModifier: {set: [{name: a,
  value: b}]}}], backendRefs: [{name: app, port: 80, filters: [{type: RequestHeaderModifier,
  requestHeaderModifier: {set: [{name: a, value: a}]}}]}]}]}}
---
{apiVersion: networking.k8s.io/v1, kind: Ingress, metadata: {name: cors,
  annotations: {nginx.ingress.kubernetes.io/enable-cors: "true", nginx.ingress.kubernetes.io/auth-type: "basic"}},
  spec: {ingressClassName: nginx, tls: [{hosts: [cors.test], secretName: tls}], rules: [{host: cors.test,
  http: {paths: [{path: "/", pathType: Prefix, backend: {service: {name: app, port: {number: 80}}}}]}}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: cors}, spec: {parentRefs: [{name: edge}],
  hostnames: [cors.test], rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: networking.k8s.io/v1, kind: Ingress, metadata: {name: redirect,
  annotations: {nginx.ingress.kubernetes.io/rewrite-target: "https://new.test/$1"}}, spec: {ingressClassName: nginx,
  tls: [{hosts: [redirect.test], secretName: tls}], rules: [{host: redirect.test, http: {paths: [{path: "/old/(.*)",
  pathType: ImplementationSpecific, backend: {service: {name: app, port: {number: 80}}}}]}}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: redirect},
  spec: {parentRefs: [{name: edge}], hostnames: [redirect.test], rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: networking.k8s.io/v1, kind: Ingress, metadata: {name: temporal,
  annotations: {nginx.ingress.kubernetes.io/temporal-redirect: "$scheme://new.test$request_uri"}},
  spec: {ingressClassName: nginx, tls: [{hosts: [temporal.test], secretName: tls}], rules: [{host: temporal.test,
  http: {paths: [{path: "/", pathType: Prefix, backend: {service: {name: app, port: {number: 80}}}}]}}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: temporal},
  spec: {parentRefs: [{name: edge}], hostnames: [temporal.test], rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8.io/v1, kind: HTTPRoute, metadata: {name: misspelt-group}, spec: {}}
