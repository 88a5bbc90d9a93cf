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
---
apiVersion: gateway.networking.k8s.io/v1
kind: HTTPRoute
metadata:
  name: cart
  namespace: shop
spec:
  parentRefs:
    - name: edge
      namespace: infra
  hostnames:
    - shop.example.com
  rules:
    - matches:
        - path:
            value: /cart
      backendRefs:
        - name: cart
          port: 8080
    - matches:
        - path:
            value: /cart
          headers:
            - name: X-Canary
              value: "1"
      backendRefs:
        - name: cart-next
          port: 8080
