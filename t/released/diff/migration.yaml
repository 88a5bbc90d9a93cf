# Every difference that --migration reports once for all hostnames, and some others.
---
{apiVersion: gateway.networking.k8s.io/v1, kind: Gateway, metadata: {name: edge}, spec: {gatewayClassName: example,
  listeners: [{name: http, protocol: HTTP, port: 80}, {name: https, protocol: HTTPS, port: 443,
  tls: {certificateRefs: [{name: tls}]}}]}}
---
{apiVersion: networking.k8s.io/v1, kind: Ingress, metadata: {name: unanswered}, spec: {ingressClassName: nginx,
  tls: [{hosts: [unanswered.test], secretName: tls}], rules: [{host: unanswered.test, http: {paths: [{path: "/",
  pathType: Prefix, backend: {service: {name: app, port: {number: 80}}}}]}}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: unanswered},
  spec: {parentRefs: [{name: edge, sectionName: https}], hostnames: [unanswered.test],
  rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: networking.k8s.io/v1, kind: Ingress, metadata: {name: served}, spec: {ingressClassName: nginx,
  tls: [{hosts: [served.test], secretName: tls}], rules: [{host: served.test, http: {paths: [{path: "/",
  pathType: Prefix, backend: {service: {name: app, port: {number: 80}}}}]}}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: served}, spec: {parentRefs: [{name: edge}],
  hostnames: [served.test], rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: networking.k8s.io/v1, kind: Ingress, metadata: {name: slash}, spec: {ingressClassName: nginx,
  tls: [{hosts: [slash.test], secretName: tls}], rules: [{host: slash.test, http: {paths: [{path: "/a",
  pathType: Prefix, backend: {service: {name: app, port: {number: 80}}}}]}}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: slash}, spec: {parentRefs: [{name: edge,
  sectionName: https}], hostnames: [slash.test], rules: [{matches: [{path: {value: "/a"}}], backendRefs: [{name: app,
  port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: slash-http},
  spec: {parentRefs: [{name: edge, sectionName: http}], hostnames: [slash.test],
  rules: [{filters: [{type: RequestRedirect, requestRedirect: {scheme: https, statusCode: 308}}]}]}}
---
{apiVersion: networking.k8s.io/v1, kind: Ingress, metadata: {name: status}, spec: {ingressClassName: nginx,
  tls: [{hosts: [status.test], secretName: tls}], rules: [{host: status.test, http: {paths: [{path: "/",
  pathType: Prefix, backend: {service: {name: app, port: {number: 80}}}}]}}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: status}, spec: {parentRefs: [{name: edge,
  sectionName: https}], hostnames: [status.test], rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: status-http},
  spec: {parentRefs: [{name: edge, sectionName: http}], hostnames: [status.test],
  rules: [{filters: [{type: RequestRedirect, requestRedirect: {scheme: https, statusCode: 301}}]}]}}
---
{apiVersion: networking.k8s.io/v1, kind: Ingress, metadata: {name: query,
  annotations: {nginx.ingress.kubernetes.io/permanent-redirect: "https://elsewhere.test/"}},
  spec: {ingressClassName: nginx, tls: [{hosts: [query.test], secretName: tls}], rules: [{host: query.test,
  http: {paths: [{path: "/", pathType: Prefix, backend: {service: {name: app, port: {number: 80}}}}]}}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: query}, spec: {parentRefs: [{name: edge,
  sectionName: https}], hostnames: [query.test], rules: [{filters: [{type: RequestRedirect,
  requestRedirect: {hostname: elsewhere.test, statusCode: 301, path: {type: ReplaceFullPath, replaceFullPath: /}}}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: query-http},
  spec: {parentRefs: [{name: edge, sectionName: http}], hostnames: [query.test],
  rules: [{filters: [{type: RequestRedirect, requestRedirect: {scheme: https, statusCode: 308}}]}]}}
---
{apiVersion: networking.k8s.io/v1, kind: Ingress, metadata: {name: twin,
  annotations: {nginx.ingress.kubernetes.io/from-to-www-redirect: "true"}}, spec: {ingressClassName: nginx,
  rules: [{host: twin.test, http: {paths: [{path: "/", pathType: Prefix, backend: {service: {name: app,
  port: {number: 80}}}}]}}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: twin}, spec: {parentRefs: [{name: edge}],
  hostnames: [twin.test], rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: www}, spec: {parentRefs: [{name: edge}],
  hostnames: [www.twin.test], rules: [{filters: [{type: RequestRedirect, requestRedirect: {hostname: twin.test,
  statusCode: 308}}]}]}}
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
{apiVersion: networking.k8s.io/v1, kind: Ingress, metadata: {name: misfit,
  annotations: {nginx.ingress.kubernetes.io/ssl-redirect: "false"}}, spec: {ingressClassName: nginx,
  tls: [{hosts: [misfit.test], secretName: shop}], rules: [{host: misfit.test, http: {paths: [{path: "/",
  pathType: Prefix, backend: {service: {name: app, port: {number: 80}}}}]}}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: misfit}, spec: {parentRefs: [{name: edge}],
  hostnames: [misfit.test], rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: apps/v1, kind: Deployment, metadata: {name: controller},
  spec: {template: {spec: {containers: [{name: nginx, args: [/nginx-ingress-controller, --ingress-class=seen]}]}}}}
---
{apiVersion: networking.k8s.io/v1, kind: Ingress, metadata: {name: unfit}, spec: {ingressClassName: seen,
  rules: [{host: unfit.test, http: {paths: [{path: "/", pathType: Prefix, backend: {service: {name: app,
  port: {number: 80}}}}]}}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: unfit}, spec: {parentRefs: [{name: edge}],
  hostnames: [unfit.test], rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: networking.k8s.io/v1, kind: Ingress, metadata: {name: case,
  annotations: {nginx.ingress.kubernetes.io/use-regex: "true", nginx.ingress.kubernetes.io/ssl-redirect: "false"}},
  spec: {ingressClassName: nginx, tls: [{hosts: [case.test], secretName: tls}], rules: [{host: case.test,
  http: {paths: [{path: "/a", pathType: Prefix, backend: {service: {name: app, port: {number: 80}}}}]}}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: case}, spec: {parentRefs: [{name: edge}],
  hostnames: [case.test], rules: [{matches: [{path: {value: "/a"}}], backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: networking.k8s.io/v1, kind: Ingress, metadata: {name: other,
  annotations: {nginx.ingress.kubernetes.io/ssl-redirect: "false"}}, spec: {ingressClassName: nginx,
  tls: [{hosts: [other.test], secretName: other}], rules: [{host: other.test, http: {paths: [{path: "/",
  pathType: Prefix, backend: {service: {name: app, port: {number: 80}}}}]}}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: other}, spec: {parentRefs: [{name: edge}],
  hostnames: [other.test], rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: networking.k8s.io/v1, kind: Ingress, metadata: {name: plain,
  annotations: {nginx.ingress.kubernetes.io/ssl-redirect: "false"}}, spec: {ingressClassName: nginx,
  tls: [{hosts: [plain.test], secretName: tls}], rules: [{host: plain.test, http: {paths: [{path: "/", pathType: Prefix,
  backend: {service: {name: app, port: {number: 80}}}}]}}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: plain}, spec: {parentRefs: [{name: edge,
  sectionName: https}], hostnames: [plain.test], rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: plain-http},
  spec: {parentRefs: [{name: edge, sectionName: http}], hostnames: [plain.test],
  rules: [{filters: [{type: RequestRedirect, requestRedirect: {scheme: https, statusCode: 308}}]}]}}
---
{apiVersion: networking.k8s.io/v1, kind: Ingress, metadata: {name: paths,
  annotations: {nginx.ingress.kubernetes.io/ssl-redirect: "false"}}, spec: {ingressClassName: nginx,
  tls: [{hosts: [paths.test], secretName: tls}], rules: [{host: paths.test, http: {paths: [{path: "/a",
  pathType: Prefix, backend: {service: {name: app, port: {number: 80}}}}]}}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: paths}, spec: {parentRefs: [{name: edge,
  sectionName: https}], hostnames: [paths.test], rules: [{matches: [{path: {value: "/a"}}], backendRefs: [{name: app,
  port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: paths-http},
  spec: {parentRefs: [{name: edge, sectionName: http}], hostnames: [paths.test],
  rules: [{filters: [{type: RequestRedirect, requestRedirect: {scheme: https, statusCode: 308}}]}]}}
---
{apiVersion: networking.k8s.io/v1, kind: Ingress, metadata: {name: no-tls}, spec: {ingressClassName: nginx,
  rules: [{host: no-tls.test, http: {paths: [{path: "/", pathType: Prefix, backend: {service: {name: app,
  port: {number: 80}}}}]}}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: no-tls},
  spec: {parentRefs: [{name: plain}], hostnames: [no-tls.test], rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: Gateway, metadata: {name: plain}, spec: {gatewayClassName: example,
  listeners: [{name: http, protocol: HTTP, port: 80, hostname: "no-tls.test"}]}}
---
{apiVersion: networking.k8s.io/v1, kind: Ingress, metadata: {name: wild,
  annotations: {nginx.ingress.kubernetes.io/ssl-redirect: "false"}}, spec: {ingressClassName: nginx,
  tls: [{hosts: ["*.wild.test"], secretName: tls}], rules: [{host: "*.wild.test", http: {paths: [{path: "/",
  pathType: Prefix, backend: {service: {name: app, port: {number: 80}}}}]}}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: wild}, spec: {parentRefs: [{name: edge}],
  hostnames: ["*.wild.test"], rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: networking.k8s.io/v1, kind: Ingress, metadata: {name: forgotten}, spec: {ingressClassName: nginx,
  tls: [{hosts: [forgotten.test], secretName: tls}], rules: [{host: forgotten.test, http: {paths: [{path: "/",
  pathType: Prefix, backend: {service: {name: app, port: {number: 80}}}}]}}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: new}, spec: {parentRefs: [{name: edge}],
  hostnames: [new.test], rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: networking.k8s.io/v1, kind: Ingress, metadata: {name: guarded,
  annotations: {nginx.ingress.kubernetes.io/ssl-redirect: "false", nginx.ingress.kubernetes.io/use-regex: "true",
  nginx.ingress.kubernetes.io/auth-url: "https://login.test"}}, spec: {ingressClassName: nginx,
  tls: [{hosts: [guarded.test], secretName: tls}], rules: [{host: guarded.test, http: {paths: [{path: "/admin",
  pathType: Prefix, backend: {service: {name: app, port: {number: 80}}}}]}}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: guarded},
  spec: {parentRefs: [{name: edge}], hostnames: [guarded.test], rules: [{matches: [{path: {value: "/admin"}}],
  backendRefs: [{name: app, port: 80}]}, {backendRefs: [{name: other, port: 80}]}]}}
---
{apiVersion: networking.k8s.io/v1, kind: Ingress, metadata: {name: cors,
  annotations: {nginx.ingress.kubernetes.io/ssl-redirect: "false", nginx.ingress.kubernetes.io/enable-cors: "true",
  nginx.ingress.kubernetes.io/cors-max-age: "5"}}, spec: {ingressClassName: nginx, tls: [{hosts: [cors.test],
  secretName: tls}], rules: [{host: cors.test, http: {paths: [{path: "/", pathType: Prefix,
  backend: {service: {name: app, port: {number: 80}}}}]}}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: cors}, spec: {parentRefs: [{name: edge}],
  hostnames: [cors.test], rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: networking.k8s.io/v1, kind: Ingress, metadata: {name: passthrough,
  annotations: {nginx.ingress.kubernetes.io/ssl-passthrough: "true"}}, spec: {ingressClassName: nginx,
  tls: [{hosts: [passthrough.test], secretName: tls}], rules: [{host: passthrough.test, http: {paths: [{path: "/",
  pathType: Prefix, backend: {service: {name: app, port: {number: 80}}}}]}}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: passthrough},
  spec: {parentRefs: [{name: edge}], hostnames: [passthrough.test], rules: [{backendRefs: [{name: app, port: 80}]}]}}
---
{apiVersion: networking.k8s.io/v1, kind: Ingress, metadata: {name: rewrite,
  annotations: {nginx.ingress.kubernetes.io/ssl-redirect: "false", nginx.ingress.kubernetes.io/rewrite-target: "/$1",
  nginx.ingress.kubernetes.io/upstream-vhost: "inner.test"}}, spec: {ingressClassName: nginx,
  tls: [{hosts: [rewrite.test], secretName: tls}], rules: [{host: rewrite.test, http: {paths: [{path: "/a/(.*)",
  pathType: ImplementationSpecific, backend: {service: {name: app, port: {number: 80}}}}]}}]}}
---
{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: rewrite},
  spec: {parentRefs: [{name: edge}], hostnames: [rewrite.test], rules: [{matches: [{path: {value: "/a"}}],
  backendRefs: [{name: app, port: 80}]}]}}
