paths: [damaged.tar.gz]
exclude: [damaged.tar.gz/invalid/e003-*]
select: [E092, W, OVP]
ignore:
  - code: E092
    object: urn:example:letters
    path: "**/e092-altered-file/**"
    reason: Lost in a disk failure
severity:
  W004: note
fail-on: warning
dans-revision: published
per-version-properties: [deaccessioned, shelf]
property-schemas:
  packagingFormat: {enum: [none]}
