---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: twice}, spec: {parentRefs: [{name: edge}],
  hostnames: [twice.test], rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: twice}, spec: {parentRefs: [{name: edge}],
  hostnames: [twice.test], rules: [{backendRefs: [{name: app, port: 80}]}]}}
