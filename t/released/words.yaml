# The reasons, verdicts and states that scripts compare.
---
{apiVersion: gateway.networking.k8s.io/v1, kind: Gateway, metadata: {name: edge}, spec: {gatewayClassName: example,
  addresses: [{value: 192.0.2.1}], allowedListeners: {namespaces: {from: Same}}, listeners: [{name: http,
  protocol: HTTP, port: 80, hostname: "*.example.com"}, {name: any, protocol: HTTP, port: 81}, {name: wild,
  protocol: HTTPS, port: 443, hostname: "*.example.com", tls: {certificateRefs: [{name: wild}]}}, {name: shop,
  protocol: HTTPS, port: 443, hostname: "shop.example.com", tls: {certificateRefs: [{name: shop}]}}, {name: misfit,
  protocol: HTTPS, port: 443, hostname: "misfit.example.com", tls: {certificateRefs: [{name: shop}]}}, {name: picky,
  protocol: HTTP, port: 82, allowedRoutes: {namespaces: {from: Selector, selector: {matchLabels: {team: shop}}}}},
  {name: twin, protocol: HTTP, port: 83}, {name: twain, protocol: HTTP, port: 83}, {name: tcp, protocol: TCP, port: 84},
  {name: mixed, protocol: HTTP, port: 84}, {name: odd, protocol: HBONE, port: 85}, {name: named, protocol: TCP,
  port: 86, hostname: "db.example.com"}, {name: foreign, protocol: HTTPS, port: 443, hostname: "foreign.example.com",
  tls: {certificateRefs: [{name: tls, namespace: data}]}}]}}
---
apiVersion: v1
kind: Secret
metadata: {name: shop}
stringData:
  tls.crt: |
    -----BEGIN CERTIFICATE-----
    MIIBaDCCARqgAwIBAgIUV7ZWHyUNOpLOdDl1tHeMoHQ2FAgwBQYDK2VwMBsxGTAX
    BgNVBAMMEHNob3AuZXhhbXBsZS5jb20wHhcNMjYxMjIxMTMwMDA1WhcNMjYxMjIy
    MTMwMDA1WjAbMRkwFwYDVQQDDBBzaG9wLmV4YW1wbGUuY29tMCowBQYDK2VwAyEA
    UbUJ3UEM9MckPi/z65JfW4+AZreHZoj5oyoQ6MSBD92jcDBuMB0GA1UdDgQWBBSs
    aga8yMCry4NGcEQO0oHfZq/0nTAfBgNVHSMEGDAWgBSsaga8yMCry4NGcEQO0oHf
    Zq/0nTAPBgNVHRMBAf8EBTADAQH/MBsGA1UdEQQUMBKCEHNob3AuZXhhbXBsZS5j
    b20wBQYDK2VwA0EAXET5s924MrKJulc4NBrukfEP/kDkXAEb1k959Xigkt5mTJ1g
    xQsg6jOjvSW2C1xxMicmAD3ULVz/qOpMhxiICg==
    -----END CERTIFICATE-----
---
{apiVersion: v1, kind: Service, metadata: {name: known}, spec: {ports: [{port: 80}]}}
---
{apiVersion: gateway.networking.k8s.io/v1beta1, kind: ReferenceGrant, metadata: {name: other, namespace: data},
  spec: {from: [{group: gateway.networking.k8s.io, kind: GRPCRoute, namespace: default}], to: [{group: "",
  kind: Service}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: web, namespace: default},
  spec: {parentRefs: [{name: edge, sectionName: http}, {name: edge, sectionName: wild}, {name: edge, sectionName: shop},
  {name: edge, sectionName: misfit}], hostnames: ["*.example.com"], rules: [{backendRefs: [{name: known, port: 80}]},
  {matches: [{path: {value: "/port"}}], backendRefs: [{name: known, port: 81}]}, {matches: [{path: {value: "/far"}}],
  backendRefs: [{name: far, namespace: data, port: 80}]}, {matches: [{path: {value: "/app"}}], backendRefs: [{name: app,
  port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: all}, spec: {parentRefs: [{name: edge,
  sectionName: any}], rules: [{matches: [{path: {value: "/only"}}], backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: unresolved},
  spec: {parentRefs: [{name: edge, sectionName: http}], hostnames: [unresolved.example.com],
  rules: [{backendRefs: [{name: gone, port: 80}]}]}, status: {parents: [{parentRef: {name: edge, sectionName: http},
  conditions: [{type: Accepted, status: "True"}, {type: ResolvedRefs, status: "False", reason: BackendNotFound}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: refused},
  spec: {parentRefs: [{name: absent}, {name: edge, sectionName: absent}, {name: edge, sectionName: http}, {name: edge,
  sectionName: picky}, {name: edge, sectionName: twin}, {name: closed, kind: ListenerSet}], hostnames: [example.org],
  rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: foreign, namespace: guest},
  spec: {parentRefs: [{name: edge, namespace: default, sectionName: http}], hostnames: [a.example.com],
  rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: variable}, spec: {parentRefs: [{name: edge,
  sectionName: http}], hostnames: ["${HOST}"], rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: rejected}, spec: {parentRefs: [{name: edge,
  sectionName: http}], hostnames: [b.example.com], rules: [{backendRefs: [{name: app, port: 80}]}]},
  status: {parents: [{parentRef: {name: edge, sectionName: http}, conditions: [{type: Accepted, status: "False"}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: ListenerSet, metadata: {name: closed},
  spec: {parentRef: {name: hosted}, listeners: [{name: http, protocol: HTTP, port: 90}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: ListenerSet, metadata: {name: invalid}, spec: {parentRef: {name: edge},
  listeners: [{name: odd, protocol: HBONE, port: 91}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: Gateway, metadata: {name: reserved}, spec: {gatewayClassName: kgateway,
  listeners: [{name: admin, protocol: HTTP, port: 19000}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: Gateway, metadata: {name: envoy}, spec: {gatewayClassName: eg,
  tls: {frontend: {default: {}, perPort: [{port: 8443, tls: {validation: {caCertificateRefs: [{group: "", kind: Service,
  name: ca}]}}}]}}, listeners: [{name: garbled, protocol: HTTPS, port: 443, hostname: "garbled.test",
  tls: {certificateRefs: [{group: "", kind: ConfigMap, name: tls}]}}, {name: client, protocol: HTTPS, port: 8443,
  hostname: "client.test", tls: {certificateRefs: [{name: tls}]}}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: GatewayClass, metadata: {name: eg},
  spec: {controllerName: gateway.envoyproxy.io/gatewayclass-controller}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: Gateway, metadata: {name: hosted}, spec: {gatewayClassName: example,
  addresses: [{type: Hostname, value: lb.example.net}], listeners: [{name: http, protocol: HTTP, port: 8080}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: hosted},
  spec: {parentRefs: [{name: hosted}], hostnames: [example.net, lb.example.net, both.example.net, www.example.net],
  rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: Gateway, metadata: {name: younger}, spec: {gatewayClassName: example,
  addresses: [{value: 192.0.2.2}], listeners: [{name: http, protocol: HTTP, port: 8081}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: younger},
  spec: {parentRefs: [{name: younger}], hostnames: [both.example.net], rules: [{backendRefs: [{name: app,
  port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: Gateway, metadata: {name: unaddressed},
  spec: {gatewayClassName: example, listeners: [{name: http, protocol: HTTP, port: 8082}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: unaddressed},
  spec: {parentRefs: [{name: unaddressed}], hostnames: [nowhere.example.net], rules: [{backendRefs: [{name: app,
  port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: long}, spec: {parentRefs: [{name: hosted}],
  hostnames: [aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa.aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa.aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa.aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa.example.net],
  rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: networking.k8s.io/v1, kind: Ingress, metadata: {name: snippet,
  annotations: {nginx.ingress.kubernetes.io/server-snippet: "return 403;"}}, spec: {ingressClassName: nginx,
  tls: [{hosts: [snippet.test], secretName: tls}], rules: [{host: snippet.test, http: {paths: [{path: "/",
  pathType: Prefix, backend: {service: {name: app, port: {number: 80}}}}]}}]}}
---
{apiVersion: networking.k8s.io/v1, kind: Ingress, metadata: {name: ingress}, spec: {ingressClassName: nginx,
  tls: [{hosts: [ingress.test], secretName: tls}], rules: [{host: ingress.test, http: {paths: [{path: "/",
  pathType: Prefix, backend: {service: {name: app, port: {number: 80}}}}]}}]}}
