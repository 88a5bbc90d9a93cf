# A second cluster, so that fingerprints have the name of one.
---
{apiVersion: kustomize.toolkit.fluxcd.io/v1, kind: Kustomization, metadata: {name: apps, namespace: flux-system},
  spec: {path: ./apps, sourceRef: {kind: GitRepository, name: flux-system}}}
---
{apiVersion: kustomize.toolkit.fluxcd.io/v1, kind: Kustomization, metadata: {name: staging, namespace: flux-system},
  spec: {path: ./staging, sourceRef: {kind: GitRepository, name: flux-system}}}
