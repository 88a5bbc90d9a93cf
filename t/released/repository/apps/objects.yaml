---
{apiVersion: gateway.networking.k8s.io/v1, kind: Gateway, metadata: {name: edge}, spec: {gatewayClassName: example,
  listeners: [{name: http, protocol: HTTP, port: 80}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: shop}, spec: {parentRefs: [{name: edge}],
  hostnames: [shop.test], rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: helm.toolkit.fluxcd.io/v2, kind: HelmRelease, metadata: {name: routed},
  spec: {chart: {spec: {chart: routed}}, values: {route: {main: {parentRefs: [{name: edge}],
  hostnames: [routed.test]}}}}}
---
{apiVersion: helm.toolkit.fluxcd.io/v2, kind: HelmRelease, metadata: {name: listening},
  spec: {chart: {spec: {chart: listening}}, values: {gateway: {listeners: [{name: http, hostname: listening.test}]}}}}
---
{apiVersion: helm.toolkit.fluxcd.io/v2, kind: HelmRelease, metadata: {name: ingress},
  spec: {chart: {spec: {chart: ingress}}, values: {ingress: {enabled: true, hosts: [ingress.test]}}}}
---
{apiVersion: helm.toolkit.fluxcd.io/v2, kind: HelmRelease, metadata: {name: template},
  spec: {chart: {spec: {chart: app-template}}, values: {route: {main: {kind: WebRoute, parentRefs: [{name: edge}]}}}}}
