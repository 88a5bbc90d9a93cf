# What Kustomize would refuse.
resources: [route.yaml, route.yml, ../broken, ../plugin]
namePrefx: a-
components: [../apps]
configMapGenerator: [{literals: [a=b]}, {name: settings, behavior: merge, literals: [nothing]}]
patches:
  - path: ../plugin
