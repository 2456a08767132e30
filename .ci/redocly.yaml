extends: [recommended-strict]
rules:
  no-invalid-media-type-examples: error
  no-invalid-schema-examples: error
  no-invalid-parameter-examples: error
  # The project states no licence, the daemon is on loopback by default, and only an x- extension
  # can refer to the schema of a stream's events.
  info-license: off
  no-server-example.com: off
  no-unused-components: off
