# Patches and replacements that Kustomize would refuse.
resources: [route.yaml]
configMapGenerator: [{name: ingress-nginx-controller, behavior: merge}]
patches:
  - patch: "{apiVersion: gateway.networking.k8s.io/v1, kind: GRPCRoute, metadata: {name: absent}}"
  - {target: {kind: HTTPRoute}, patch: '[{"op": "replace", "path": "/spec/absent/0", "value": 1}]'}
  - {target: {kind: HTTPRoute}, patch: "{kind: HTTPRoute, metadata: {name: any}, spec: {rules: {a: b}}}"}
replacements:
  - source: {kind: HTTPRoute, fieldPath: spec.absent}
    targets: [{select: {kind: HTTPRoute}, fieldPaths: [spec.hostnames.0]}]
  - source: {kind: HTTPRoute, name: once}
    targets: [{select: {kind: HTTPRoute, name: once}, fieldPaths: [spec.absent.deeper]}]
