# With ingresses-new.yaml: the phrases that only Ingresses give.
---
{apiVersion: networking.k8s.io/v1, kind: Ingress, metadata: {name: default-certificate}, spec: {ingressClassName: nginx,
  tls: [{hosts: [default.test], secretName: tls}], rules: [{host: default.test, http: {paths: [{path: "/",
  pathType: Prefix, backend: {service: {name: app, port: {number: 80}}}}]}}]}}
---
{apiVersion: networking.k8s.io/v1, kind: Ingress, metadata: {name: canary-main}, spec: {ingressClassName: nginx,
  rules: [{host: canary.test, http: {paths: [{path: "/", pathType: Prefix, backend: {service: {name: main,
  port: {number: 80}}}}]}}]}}
---
{apiVersion: networking.k8s.io/v1, kind: Ingress, metadata: {name: regex}, spec: {ingressClassName: nginx,
  rules: [{host: regex.test, http: {paths: [{path: "/a", pathType: Prefix, backend: {service: {name: app,
  port: {number: 80}}}}]}}]}}
---
{apiVersion: networking.k8s.io/v1, kind: Ingress, metadata: {name: guards}, spec: {ingressClassName: nginx,
  tls: [{hosts: [guards.test], secretName: tls}], rules: [{host: guards.test, http: {paths: [{path: "/",
  pathType: Prefix, backend: {service: {name: app, port: {number: 80}}}}]}}]}}
---
{apiVersion: networking.k8s.io/v1, kind: Ingress, metadata: {name: app-root}, spec: {ingressClassName: nginx,
  rules: [{host: root.test, http: {paths: [{path: "/docs/", pathType: Exact, backend: {service: {name: app,
  port: {number: 80}}}}]}}]}}
