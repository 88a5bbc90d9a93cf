# See ingresses-old.yaml.
---
{apiVersion: networking.k8s.io/v1, kind: Ingress, metadata: {name: default-certificate}, spec: {ingressClassName: nginx,
  tls: [{hosts: [default.test]}], rules: [{host: default.test, http: {paths: [{path: "/", pathType: Prefix,
  backend: {service: {name: app, port: {number: 80}}}}]}}]}}
---
{apiVersion: networking.k8s.io/v1, kind: Ingress, metadata: {name: canary-main}, spec: {ingressClassName: nginx,
  rules: [{host: canary.test, http: {paths: [{path: "/", pathType: Prefix, backend: {service: {name: main,
  port: {number: 80}}}}]}}]}}
---
{apiVersion: networking.k8s.io/v1, kind: Ingress, metadata: {name: canary,
  annotations: {nginx.ingress.kubernetes.io/canary: "true", nginx.ingress.kubernetes.io/canary-by-header: "x-new",
  nginx.ingress.kubernetes.io/canary-by-cookie: "new", nginx.ingress.kubernetes.io/canary-weight: "10"}},
  spec: {ingressClassName: nginx, rules: [{host: canary.test, http: {paths: [{path: "/", pathType: Prefix,
  backend: {service: {name: new, port: {number: 80}}}}]}}]}}
---
{apiVersion: networking.k8s.io/v1, kind: Ingress, metadata: {name: regex,
  annotations: {nginx.ingress.kubernetes.io/use-regex: "true"}}, spec: {ingressClassName: nginx,
  rules: [{host: regex.test, http: {paths: [{path: "/a", pathType: Prefix, backend: {service: {name: app,
  port: {number: 80}}}}]}}]}}
---
{apiVersion: networking.k8s.io/v1, kind: Ingress, metadata: {name: guards,
  annotations: {nginx.ingress.kubernetes.io/auth-url: "https://login.test",
  nginx.ingress.kubernetes.io/allowlist-source-range: "192.0.2.0/24",
  nginx.ingress.kubernetes.io/auth-tls-secret: "default/ca", nginx.ingress.kubernetes.io/enable-cors: "true"}},
  spec: {ingressClassName: nginx, tls: [{hosts: [guards.test], secretName: tls}], rules: [{host: guards.test,
  http: {paths: [{path: "/", pathType: Prefix, backend: {service: {name: app, port: {number: 80}}}}]}}]}}
---
{apiVersion: networking.k8s.io/v1, kind: Ingress, metadata: {name: app-root,
  annotations: {nginx.ingress.kubernetes.io/app-root: "/docs/",
  nginx.ingress.kubernetes.io/from-to-www-redirect: "true"}}, spec: {ingressClassName: nginx, rules: [{host: root.test,
  http: {paths: [{path: "/docs/", pathType: Exact, backend: {service: {name: app, port: {number: 80}}}}]}}]}}
