# Mistakes in fields, whose subject is what is written there.
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: typo, namespace: field},
  spec: {parentRefs: [{name: edge}], hostname: typo.test, rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: twice, namespace: field},
  spec: {parentRefs: [{name: edge}], hostnames: [one.test], hostnames: [two.test], rules: [{backendRefs: [{name: app,
  port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: variable, namespace: field},
  spec: {parentRefs: [{name: edge}], hostnames: ["shop.${DOMAIN}", "$(ZONE).test"], rules: [{backendRefs: [{name: app,
  port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: long, namespace: field},
  spec: {parentRefs: [{name: edge}], hostnames: [long.test],
  xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx: 1,
  rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: link, namespace: field,
  annotations: {gwhost/dnslink: nonsense}}, spec: {parentRefs: [{name: edge}], hostnames: [link.test],
  rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: v1, kind: Secret, metadata: {name: secret, namespace: field, labels: [a]}, data: [a]}
---
{apiVersion: networking.k8s.io/v1, kind: Ingress, metadata: {name: ingress, namespace: field,
  annotations: {nginx.ingress.kubernetes.io/use-regexp: "true", nginx.ingress.kubernetes.io/ssl-redirect: "perhaps"}},
  spec: {ingressClassName: nginx, tls: [{hosts: [ingress.test], secretName: tls}], rules: [{host: ingress.test,
  http: {paths: [{path: "/", pathType: Prefix, backend: {service: {name: app, port: {number: 80}}}}]}}]}}
---
apiVersion: v1
kind: Namespace
metadata: {name: first}
...
apiVersion: v1
kind: Namespace
metadata: {name: second}
---
apiVersion: v1
kind: Service
metadata: {name: buried}
spec:
  ports: [{port: 80}]
  apiVersion: gateway.networking.k8s.io/v1
  kind: GatewayClass
  metadata: {name: example}
  spec: {controllerName: example.com/gateway}
