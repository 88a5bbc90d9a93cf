# Settings of the whole controller, for --migration.
---
{apiVersion: v1, kind: ConfigMap, metadata: {name: ingress-nginx-controller}, data: {ssl-redirect: "false",
  add-headers: default/headers, hide-headers: server}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: Gateway, metadata: {name: edge}, spec: {gatewayClassName: example,
  listeners: [{name: http, protocol: HTTP, port: 80}, {name: https, protocol: HTTPS, port: 443, hostname: "*.test",
  tls: {certificateRefs: [{name: tls}]}}]}}
---
{apiVersion: networking.k8s.io/v1, kind: Ingress, metadata: {name: no-tls}, spec: {ingressClassName: nginx,
  rules: [{host: no-tls.example, http: {paths: [{path: "/", pathType: Prefix, backend: {service: {name: app,
  port: {number: 80}}}}]}}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: no-tls}, spec: {parentRefs: [{name: edge}],
  hostnames: [no-tls.example], rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: networking.k8s.io/v1, kind: Ingress, metadata: {name: shop}, spec: {tls: [{hosts: [shop.test],
  secretName: tls}], rules: [{host: shop.test, http: {paths: [{path: "/", pathType: Prefix,
  backend: {service: {name: app, port: {number: 80}}}}]}}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: shop}, spec: {parentRefs: [{name: edge}],
  hostnames: [shop.test], rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: networking.k8s.io/v1, kind: Ingress, metadata: {name: cors,
  annotations: {nginx.ingress.kubernetes.io/enable-cors: "true"}}, spec: {tls: [{hosts: [cors.test], secretName: tls}],
  rules: [{host: cors.test, http: {paths: [{path: "/", pathType: Prefix, backend: {service: {name: app,
  port: {number: 80}}}}]}}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: cors}, spec: {parentRefs: [{name: edge}],
  hostnames: [cors.test], rules: [{backendRefs: [{name: app, port: 80}]}]}}
