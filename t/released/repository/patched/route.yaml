---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: once}, spec: {parentRefs: [{name: edge}],
  hostnames: [once.test], rules: [{backendRefs: [{name: app, port: 80}]}]}}
