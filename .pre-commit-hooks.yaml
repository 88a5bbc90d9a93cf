- id: gwhost-lint
  name: gwhost-lint
  description: Find hostname mistakes in Gateway API manifests.
  entry: .ci/pre-commit
  language: script
  types: [yaml]
  exclude: (^|/)templates/
  # The files of a commit are resolved against each other, so they go to one process.
  require_serial: true
