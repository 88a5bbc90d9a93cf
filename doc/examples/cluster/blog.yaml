apiVersion: gateway.networking.k8s.io/v1
kind: HTTPRoute
metadata:
  name: posts
  namespace: blog
spec:
  parentRefs:
    - name: edge
      namespace: infra
  hostnames:
    - blog.example.com
  rules:
    - backendRefs:
        - name: posts
          port: 2368
---
# This Route has a mistake in it, for the tools to find.
apiVersion: gateway.networking.k8s.io/v1
kind: HTTPRoute
metadata:
  name: home
  namespace: blog
spec:
  parentRefs:
    - name: edge
      namespace: infra
  hostnames:
    - example.com
  rules:
    - backendRefs:
        - name: landing
          port: 8080
