# A change to cluster/shop.yaml, for gwhost-diff: the cart's Route is dropped, and the storefront gets a second name.
apiVersion: gateway.networking.k8s.io/v1
kind: HTTPRoute
metadata:
  name: web
  namespace: shop
spec:
  parentRefs:
    - name: edge
      namespace: infra
  hostnames:
    - shop.example.com
    - admin.example.com
  rules:
    - backendRefs:
        - name: storefront
          port: 8080
