# What Kustomize would do, and gwhost does not.
resources: [objects.yaml, "https://git.test/remote.yaml"]
transformers:
  - |
    {apiVersion: tools.test/v1, kind: Stamp, metadata: {name: stamp}}
  - |
    {apiVersion: tools.test/v1, metadata: {name: kindless}}
openapi: {path: schema.json}
