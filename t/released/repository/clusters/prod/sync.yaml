# What the evaluation of Flux and Argo CD reports.
---
{apiVersion: kustomize.toolkit.fluxcd.io/v1, kind: Kustomization, metadata: {name: apps, namespace: flux-system},
  spec: {path: ./apps, sourceRef: {kind: GitRepository, name: flux-system}}}
---
{apiVersion: kustomize.toolkit.fluxcd.io/v1, kind: Kustomization, metadata: {name: broken, namespace: flux-system},
  spec: {path: ./broken, sourceRef: {kind: GitRepository, name: flux-system}}}
---
{apiVersion: kustomize.toolkit.fluxcd.io/v1, kind: Kustomization, metadata: {name: patched, namespace: flux-system},
  spec: {path: ./patched, sourceRef: {kind: GitRepository, name: flux-system}}}
---
{apiVersion: kustomize.toolkit.fluxcd.io/v1, kind: Kustomization, metadata: {name: absent, namespace: flux-system},
  spec: {path: ./absent, sourceRef: {kind: GitRepository, name: flux-system}}}
---
{apiVersion: kustomize.toolkit.fluxcd.io/v1, kind: Kustomization, metadata: {name: outside, namespace: flux-system},
  spec: {path: ../outside, sourceRef: {kind: GitRepository, name: flux-system}}}
---
{apiVersion: kustomize.toolkit.fluxcd.io/v1, kind: Kustomization, metadata: {name: elsewhere, namespace: flux-system},
  spec: {path: ./x, sourceRef: {kind: OCIRepository, name: elsewhere}}}
---
{apiVersion: argoproj.io/v1alpha1, kind: Application, metadata: {name: plugin, namespace: argocd},
  spec: {destination: {namespace: default}, source: {repoURL: "https://git.test/site", path: plugin,
  plugin: {name: tool}}}}
---
{apiVersion: argoproj.io/v1alpha1, kind: Application, metadata: {name: jsonnet, namespace: argocd},
  spec: {destination: {namespace: default}, source: {repoURL: "https://git.test/site", path: plugin}}}
---
{apiVersion: argoproj.io/v1alpha1, kind: Application, metadata: {name: chart, namespace: argocd},
  spec: {destination: {namespace: default}, source: {repoURL: "https://git.test/site", path: chart}}}
---
{apiVersion: argoproj.io/v1alpha1, kind: ApplicationSet, metadata: {name: set, namespace: argocd},
  spec: {generators: [{scmProvider: {}}], templatePatch: "x", template: {metadata: {name: set},
  spec: {source: {repoURL: "https://git.test/site", path: plugin}}}}}
---
{apiVersion: fluxcd.controlplane.io/v1, kind: ResourceSet, metadata: {name: tenants, namespace: flux-system},
  spec: {resources: []}}
