package lint_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/lint"
)

// Paths in the fixture dans-vault, whose object "letters" has two versions.
const (
	vaultRegistry   = "extensions/property-registry/config.json"
	vaultManifest   = "extensions/packaging-format-registry/packaging_format_inventory.json"
	vaultProperties = "letters/extensions/object-version-properties/object_version_properties.json"
)

func vaultWith(tb testing.TB, edits ...ocfltest.Edit) string {
	tb.Helper()
	tree := ocfltest.Read(tb, filepath.Join("..", "fixtures", "valid", "dans-vault"))
	ocfltest.All(edits...)(tree)
	return tree.TempDir(tb)
}

func TestEntryForMutableHead(t *testing.T) {
	const head = "extensions/0005-mutable-head/head/"
	tree := ocfltest.NewObject("urn:example:1", ocfltest.Change{"a": "1"}).Tree()
	tree.PutWithSidecar(head+"inventory.json", "sha512",
		ocfltest.NewObject("urn:example:1", ocfltest.Change{"a": "1"}, ocfltest.Change{}).Tree()["inventory.json"])
	for text, codes := range map[string]string{
		`{"v1": {"a": 1}}`:               "",
		`{"v1": {"a": 1}, "v2": {}}`:     "OVP009",
		`{"v1": {}, "v2": {}, "v3": {}}`: "OVP004",
	} {
		tree.PutWithSidecar(strings.TrimPrefix(vaultProperties, "letters/"), "sha512", text)
		run(t, lint.Options{Paths: []string{tree.TempDir(t)}, Select: []string{"OVP"}}).expect(t, codes)
	}
}

func TestUnusableRegistryNeverPassesAnObjectQuietly(t *testing.T) {
	for name, c := range map[string]struct {
		codes string
		edit  ocfltest.Edit
	}{
		"no config":     {"PRR001", ocfltest.Move(vaultRegistry, vaultRegistry+".old")},
		"not JSON":      {"EXT001", ocfltest.Rewrite(vaultRegistry, "{")},
		"no entries":    {"PRR002", ocfltest.Replace(vaultRegistry, "propertyRegistry", "fields")},
		"no inventory":  {"PFR001", ocfltest.Remove(vaultManifest)},
		"no manifest":   {"PFR003", ocfltest.Rewrite(vaultManifest, "{}")},
		"cut inventory": {"PFR003", ocfltest.Rewrite(vaultManifest, "{")},
	} {
		t.Run(name, func(t *testing.T) {
			options := paths(filepath.Join(vaultWith(t, c.edit), "letters"))
			run(t, options).expect(t, c.codes)
			options.Ignore = []string{c.codes}
			run(t, options).expect(t, "RUN005")
		})
	}
}

// BenchmarkManyProperties has as many declared properties as undeclared ones, the
// worst case for the hints. Its time must grow no faster than their number.
func BenchmarkManyProperties(b *testing.B) {
	for _, count := range []int{2_000, 20_000} {
		var declared, given strings.Builder
		for i := range count {
			fmt.Fprintf(&declared, `"declared%d": {"description": "", "type": "string", "required": true},`, i)
			fmt.Fprintf(&given, `"given%d": 1,`, i)
		}
		vault := vaultWith(b,
			ocfltest.Replace(vaultRegistry, `"propertyRegistry": {`, `"propertyRegistry": {`+declared.String()),
			ocfltest.Replace(vaultProperties, `"v1": {`, `"v1": {`+given.String()))
		b.Run(fmt.Sprint(count), func(b *testing.B) {
			for b.Loop() {
				run(b, paths(vault))
			}
		})
	}
}
