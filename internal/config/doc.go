// Package config reads .ocfl-lint.yaml. It returns what the file asks for; the engine and the policy act on that.
//
// The YAML is first rewritten as JSON, with each value on its original line. That text is validated against
// schemas/config.schema.json, the same schema that editors use, so each error has a line and a suggestion. A reader
// then checks what a schema cannot, such as rule codes and globs.
//
// To add a key, add it to the schema, to [Config] and to reader.config.
//
// A mistake stops the run, or at least gets a remark, since a misread setting could hide a fault.
// Globs start at the
// directory of the config file, not at the working directory.
package config
