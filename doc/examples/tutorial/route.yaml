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
  rules:
    - backendRefs:
        - name: storefront
          port: 8080
    - matches:
        - path:
            value: /cart
      backendRefs:
        - name: cart
          port: 8080
