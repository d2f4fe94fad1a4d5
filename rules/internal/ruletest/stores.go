package ruletest

import (
	"path"
	"path/filepath"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
)

// ExtensionConfig writes the config.json of the extension in dir. More is JSON text that follows its extensionName,
// such as `, "tupleSize": 2`.
func ExtensionConfig(dir, more string) ocfltest.Edit {
	return ocfltest.Put(dir+"/config.json", `{"extensionName": "`+path.Base(dir)+`"`+more+"}\n")
}

// Vault returns the fixture dans-vault, a root that uses the three DANS extensions. Its object "letters" has two
// versions, and "tides" has one. Call it from a package directly beneath rules.
func Vault(tb testing.TB) ocfltest.Tree {
	tb.Helper()
	return ocfltest.Read(tb, filepath.Join("..", "..", "fixtures", "valid", "dans-vault"))
}

// Paths in the [Vault].
const (
	Registry   = "extensions/property-registry/config.json"
	Formats    = "extensions/packaging-format-registry"
	Properties = "letters/extensions/object-version-properties/object_version_properties.json"
)

// DeclareX adds the property x to the registry of the [Vault]. Keys is JSON text, such as `"type": "string"`.
func DeclareX(keys string) ocfltest.Edit {
	const start = `"propertyRegistry": {`
	return ocfltest.Replace(Registry, start, start+`"x": {"description": "", `+keys+`},`)
}

// SetX gives the last version of "letters" the property x, with a value in JSON.
func SetX(value string) ocfltest.Edit {
	return ocfltest.Replace(Properties, `"v2": {`, `"v2": {"x": `+value+`,`)
}

// Published makes the [Vault] follow the published revision of the extensions.
var Published = ocfltest.Put("property-registry.md", "- **Status:** PUBLISHED\n")
