---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: forgotten},
  spec: {parentRefs: [{name: edge}], hostnames: [forgotten.test], rules: [{backendRefs: [{name: app, port: 80}]}]}}
