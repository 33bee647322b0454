- id: confx-check
  name: confx check
  description: Find mistakes in configuration files.
  entry: confx check --force-exclude
  language: python
  types: [text]
  require_serial: true

- id: confx-fmt
  name: confx fmt
  description: Format configuration files.
  entry: confx fmt --force-exclude
  language: python
  types: [text]
  require_serial: true
