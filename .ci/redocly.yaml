extends: [recommended-strict]
rules:
  no-invalid-media-type-examples: error
  no-invalid-schema-examples: error
  no-invalid-parameter-examples: error
  # The project states no licence, and the daemon is on loopback by default.
  info-license: off
  no-server-example.com: off
