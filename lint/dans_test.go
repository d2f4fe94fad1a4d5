package lint_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/lint"
)

// Paths in the fixture dans-vault, whose object "letters" has two versions.
const (
	vaultRegistry   = "extensions/property-registry/config.json"
	vaultFormats    = "extensions/packaging-format-registry/"
	vaultManifest   = vaultFormats + "packaging_format_inventory.json"
	vaultBagItKey   = "05b408a38e341de9bb4316aa812115ee"
	vaultBagIt      = vaultFormats + "packaging_formats/" + vaultBagItKey
	vaultProperties = "letters/extensions/object-version-properties/object_version_properties.json"
)

// vaultCase damages the vault, and gives the codes to expect and words to find.
type vaultCase struct {
	edits       []treeEdit
	codes, says string
}

func vaultGives(codes, says string, edits ...treeEdit) vaultCase {
	return vaultCase{edits, codes, says}
}

// vaultDeclare adds the entry x to the registry.
func vaultDeclare(keys string) treeEdit {
	return replacing(vaultRegistry, `"propertyRegistry": {`, `"propertyRegistry": {"x": {"description": "", `+keys+`},`)
}

// vaultGive adds the property x to the last version.
func vaultGive(value string) treeEdit {
	return replacing(vaultProperties, `"v2": {`, `"v2": {"x": `+value+`,`)
}

var vaultPublished = rewriting("property-registry.md", "- **Status:** PUBLISHED\n")

func vaultWith(tb testing.TB, edits ...treeEdit) string {
	tb.Helper()
	tree := ocfltest.Read(tb, filepath.Join("..", "fixtures", "valid", "dans-vault"))
	inTurn(edits...)(tree)
	return tree.TempDir(tb)
}

func runVaultCases(t *testing.T, cases map[string]vaultCase) {
	t.Helper()
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			run(t, paths(vaultWith(t, c.edits...))).expect(t, c.codes).saying(t, c.says)
		})
	}
}

func TestPropertyRegistry(t *testing.T) {
	bare := rewriting(vaultRegistry, `{"extensionName": "property-registry"}`)
	runVaultCases(t, map[string]vaultCase{
		"not an object":          vaultGives("EXT001", "an array", rewriting(vaultRegistry, "[]")),
		"misspelt extensionName": vaultGives("EXT002", "", replacing(vaultRegistry, "extensionName", "extensionname")),
		"misspelt registry key is read as meant": vaultGives("OVP010 PRR002", `did you mean "propertyRegistry"`,
			replacing(vaultRegistry, "propertyRegistry", "property_registry"), vaultGive("1")),
		"entries under a foreign key": vaultGives("PRR002", "not held against", replacing(vaultRegistry, "propertyRegistry", "fields")),
		"entries are null":            vaultGives("PRR004", "is null", rewriting(vaultRegistry, `{"extensionName": "property-registry", "propertyRegistry": null}`)),
		"no entries in draft":         vaultGives(strings.TrimSpace(strings.Repeat("OVP010 ", 6)), "", bare),
		"no entries in published":     vaultGives("PRR003", "propertyRegistry", bare, vaultPublished),
		"misspelt required key":       vaultGives("PRR002", `did you mean "type"`, vaultDeclare(`"typ": "string"`)),
		"type is no string":           vaultGives("PRR004", "", vaultDeclare(`"type": ["string"]`)),
		"entry is no object":          vaultGives("PRR004", "", replacing(vaultRegistry, `"propertyRegistry": {`, `"propertyRegistry": {"x": "string",`), vaultGive("1")),
		"broken entry asks nothing":   vaultGives("PRR004", "", vaultDeclare(`"type": "date", "required": true`), vaultGive("1")),
		"object without members":      vaultGives("PRR003", "", vaultDeclare(`"type": "object"`), vaultGive(`{"any": 1}`)),
		"members on a string":         vaultGives("PRR005", "", vaultDeclare(`"type": "string", "properties": {}`), vaultGive("{}")),
		"empty list":                  vaultGives("PRR004", "write {}", vaultDeclare(`"type": "object", "properties": []`)),
		"list without names":          vaultGives("PRR004", "", vaultDeclare(`"type": "object", "properties": [{"type": "string"}]`), vaultGive(`{"any": 1}`)),
		"properties named like keys": vaultGives("", "", vaultGive(`{"type": 1, "a.b": {}}`), vaultDeclare(`"type": "object", "properties": {
			"type": {"description": "", "type": "number"}, "a.b": {"description": "", "type": "object", "properties": {}}}`)),
		"draft has no default":     vaultGives("PRR002", "--dans-revision", vaultDeclare(`"type": "string", "default": 1`)),
		"items are strings":        vaultGives("OVP012 OVP012", "an item of v2.x is null", vaultPublished, vaultDeclare(`"type": "array"`), vaultGive(`["a", 1, null]`)),
		"items cannot be objects":  vaultGives("PRR004", "", vaultPublished, vaultDeclare(`"type": "array", "itemType": "object"`), vaultGive("[{}]")),
		"default with wrong items": vaultGives("PRR005", "", vaultPublished, vaultDeclare(`"type": "array", "itemType": "number", "default": [1, "2"]`)),
		"default is null":          vaultGives("PRR005", "", vaultPublished, vaultDeclare(`"type": "string", "default": null`)),
		"default with wrong members": vaultGives("PRR005", "x.default has", vaultPublished,
			vaultDeclare(`"type": "object", "properties": {}, "default": {"a": 1}`)),
		"required with a default": vaultGives("PRR005", "", vaultPublished, vaultDeclare(`"type": "string", "required": true, "default": ""`)),
	})
}

func TestPackagingFormatRegistry(t *testing.T) {
	const config, directory = vaultFormats + "config.json", vaultFormats + "packaging_formats"
	again := func(key string) treeEdit {
		return replacing(vaultManifest, `"manifest": {`, `"manifest": {"`+key+`": {"name": "BagIt", "version": "v1.0", "summary": ""},`)
	}
	capitals := strings.ToUpper(vaultBagItKey)
	runVaultCases(t, map[string]vaultCase{
		"no config":                    vaultGives("PFR001", "config.json", withoutFiles(config)),
		"no naming algorithm":          vaultGives("PFR002", "lacks", rewriting(config, `{"extensionName": "packaging-format-registry", "digestAlgorithm": "sha512"}`)),
		"fixity-only algorithm":        vaultGives("PFR002", "", replacing(config, "sha512", "blake2b-512")),
		"sidecar of old config":        vaultGives("PFR004", "must be in sha1", replacing(config, "sha512", "sha1")),
		"keys of old config":           vaultGives("PFR007 PFR007", "made in md5", replacing(config, "md5", "sha256")),
		"inventory cut short":          vaultGives("PFR003", "", rewriting(vaultManifest, `{"manifest": {`)),
		"manifest is an array":         vaultGives("PFR003", "", rewriting(vaultManifest, `{"manifest": []}`)),
		"misspelt manifest":            vaultGives("PFR003", `did you mean "manifest"`, replacing(vaultManifest, `"manifest"`, `"Manifest"`)),
		"entry lost its name":          vaultGives("PFR003", "", replacing(vaultManifest, `"name": "BagIt",`, "")),
		"name given twice":             vaultGives("PFR003", "occurs twice", replacing(vaultManifest, `"name": "BagIt",`, `"name": "BagIt", "name": "Bag",`)),
		"entry pasted whole":           vaultGives("PFR010", "", again(vaultBagItKey)),
		"entry under another key":      vaultGives("PFR010", `the key "00"`, again("00")),
		"only the key is wrong":        vaultGives("PFR007", vaultBagItKey, replacing(vaultManifest, vaultBagItKey, "../..")),
		"key in capitals":              vaultGives("", "", replacing(vaultManifest, vaultBagItKey, capitals), moving(vaultBagIt, directory+"/"+capitals)),
		"directory in capitals":        vaultGives("PFR008 PFR009", "letter case", moving(vaultBagIt, directory+"/"+capitals)),
		"file for a directory":         vaultGives("PFR008", "not a directory", withoutFiles(vaultBagIt), rewriting(vaultBagIt, "text")),
		"misnamed directory":           vaultGives("PFR008", `"packaging-formats"`, moving(directory, vaultFormats+"packaging-formats")),
		"file for all directories":     vaultGives("PFR008", "is a file", withoutFiles(directory), rewriting(directory, "text")),
		"nameless and undocumented":    vaultGives("PFR003 PFR008", `the entry "05b4`, replacing(vaultManifest, `"name": "BagIt",`, ""), withoutFiles(vaultBagIt)),
		"later entry has a taken name": vaultGives("OVP013 PFR010", "", replacing(vaultManifest, "Loose files", "BagIt"), replacing(vaultManifest, `"v1"`, `"v1.0"`)),
		"no extensionName":             vaultGives("EXT002", "", replacing(config, `"extensionName": "packaging-format-registry",`, "")),
		"litter":                       vaultGives("PFR009", "Finder", rewriting(directory+"/.DS_Store", "")),
		"no formats yet":               vaultGives("OVP013 OVP013 OVP013", "none at all", withoutFiles(directory), rewriting(vaultManifest, `{"manifest": {}}`)),
	})
}

func TestVersionProperties(t *testing.T) {
	const sidecar, bag = vaultProperties + ".sha512", `{"packagingFormat": "BagIt/v1.0"}`
	hyphenated := strings.ReplaceAll(vaultProperties, "_", "-")
	noRegistry := withoutFiles("extensions/property-registry")
	versions := func(v1, v2 string) treeEdit { return rewriting(vaultProperties, `{"v1": `+v1+`, "v2": `+v2+`}`) }
	runVaultCases(t, map[string]vaultCase{
		"only the sidecar":          vaultGives("OVP001", "", withoutFiles(vaultProperties)),
		"hyphens are read as meant": vaultGives("OVP001 OVP010", "", vaultGive("1"), moving(vaultProperties, hyphenated), moving(sidecar, hyphenated+".sha512")),
		"hyphens on the file only":  vaultGives("OVP001", "", moving(vaultProperties, hyphenated)),
		"empty file":                vaultGives("OVP002", "is empty", rewriting(vaultProperties, "")),
		"byte-order mark":           vaultGives("OVP002 OVP010", "BOM", rewriting(vaultProperties, "\uFEFF"+`{"v1": `+bag+`, "v2": {"x": 1, `+bag[1:]+`}`)),
		"other padding":             vaultGives("OVP003 OVP004", `spells it "v2"`, replacing(vaultProperties, `"v2"`, `"v002"`)),
		"property at the top":       vaultGives("OVP004", "go beneath", replacing(vaultProperties, `"v2": {`, `"shelf": "A4", "v2": {`)),
		"surplus entry is not read": vaultGives("OVP004", "", replacing(vaultProperties, `"v2": {`, `"v3": {}, "v2": {`)),
		"broken inventory":          vaultGives("E033 E064", "", rewriting("letters/inventory.json", "{")),
		"required is not OVP009":    vaultGives("OVP011", "", versions(bag, "{}")),
		"dropped without registry":  vaultGives("OVP009", "", noRegistry, versions(bag, "{}")),
		"changed or added":          vaultGives("", "", noRegistry, versions(`{"a": {"b": 1}}`, `{"a": null, "c": 1}`)),
		"undeclared member":         vaultGives("OVP010", `v1.deaccessioned has the property "dateTime"`, replacing(vaultProperties, "datetime", "dateTime")),
		"mistyped format":           vaultGives("OVP012", "", versions(bag, `{"packagingFormat": 1}`)),
		"format is no string":       vaultGives("OVP013", "", noRegistry, versions("{}", `{"packaging-format": ["BagIt/v1.0"]}`)),
		"format without version":    vaultGives("OVP013", `"BagIt/v1.0"`, versions(bag, `{"packagingFormat": "BagIt"}`)),
		"no format registry":        vaultGives("", "", withoutFiles(vaultFormats[:len(vaultFormats)-1]), versions(bag, `{"packagingFormat": "Zip"}`)),
		"nothing is required":       vaultGives("", "", withoutFiles("letters/extensions"), replacing(vaultRegistry, "true", "false")),
		"misnamed directory": vaultGives("OVP014 W013", `there is "object_version_properties"`,
			moving("letters/extensions/object-version-properties", "letters/extensions/object_version_properties")),
	})
}

func TestEntryForMutableHead(t *testing.T) {
	const head = "extensions/0005-mutable-head/head/"
	tree := ocfltest.NewObject("urn:example:1", ocfltest.Change{"a": "1"}).Tree()
	tree.Seal(head+"inventory.json", "sha512", ocfltest.NewObject("urn:example:1", ocfltest.Change{"a": "1"}, ocfltest.Change{}).Tree()["inventory.json"])
	for text, codes := range map[string]string{
		`{"v1": {"a": 1}}`:               "",
		`{"v1": {"a": 1}, "v2": {}}`:     "OVP009",
		`{"v1": {}, "v2": {}, "v3": {}}`: "OVP004",
	} {
		tree.Seal(strings.TrimPrefix(vaultProperties, "letters/"), "sha512", text)
		run(t, lint.Options{Paths: []string{tree.TempDir(t)}, Select: []string{"OVP"}}).expect(t, codes)
	}
}

func TestUnusableRegistryNeverPassesAnObjectQuietly(t *testing.T) {
	for name, c := range map[string]vaultCase{
		"no config":     vaultGives("PRR001", "", moving(vaultRegistry, vaultRegistry+".old")),
		"not JSON":      vaultGives("EXT001", "", rewriting(vaultRegistry, "{")),
		"no entries":    vaultGives("PRR002", "", replacing(vaultRegistry, "propertyRegistry", "fields")),
		"no inventory":  vaultGives("PFR001", "", withoutFiles(vaultManifest)),
		"no manifest":   vaultGives("PFR003", "", rewriting(vaultManifest, "{}")),
		"cut inventory": vaultGives("PFR003", "", rewriting(vaultManifest, "{")),
	} {
		t.Run(name, func(t *testing.T) {
			options := paths(filepath.Join(vaultWith(t, c.edits...), "letters"))
			run(t, options).expect(t, c.codes)
			options.Ignore = []string{c.codes}
			run(t, options).expect(t, "RUN005")
		})
	}
}

func TestDANSSettings(t *testing.T) {
	for name, c := range map[string]struct {
		config string
		vaultCase
	}{
		"revision wins over the root's copy": {"dans-revision: draft", vaultGives("PRR004", "", vaultPublished, vaultDeclare(`"type": "array"`))},
		"no per-version properties":          {"per-version-properties: []", vaultGives("OVP009", "deaccessioned")},
		"schemas that hold":                  {"property-schemas: {retentionEndDate: {format: date}, absent: false}", vaultGives("", "")},
		"not a date": {"property-schemas: {x: {format: date}}", vaultGives("OVP015", `v2.x is "2075-02-30", which is not a valid date`,
			vaultDeclare(`"type": "string"`), vaultGive(`"2075-02-30"`))},
		"a member fails":        {"property-schemas: {deaccessioned: {properties: {reason: {maxLength: 3}}}}", vaultGives("OVP015", ":7:17: ")},
		"mistyped is said once": {"property-schemas: {x: {type: string}}", vaultGives("OVP012", "", vaultDeclare(`"type": "string"`), vaultGive("1"))},
	} {
		t.Run(name, func(t *testing.T) {
			options := paths(vaultWith(t, c.edits...))
			options.Config = filepath.Join(t.TempDir(), "config.yaml")
			if err := os.WriteFile(options.Config, []byte(c.config), 0o600); err != nil {
				t.Fatal(err)
			}
			if got := run(t, options).expect(t, c.codes).String(); !strings.Contains(got, c.says) {
				t.Errorf("nothing says %q:\n%s", c.says, got)
			}
		})
	}
}

func TestAMisspeltSchemaNameIsRemarkedOn(t *testing.T) {
	options := paths(vaultWith(t))
	for schemas, want := range map[string]int{
		"{retentionEnddate: false}":                       1,
		"{retentionEnddate: false, retentionEndDate: {}}": 0,
		"{embargo: false}":                                0,
	} {
		options.Config = filepath.Join(ocfltest.Tree{"c.yaml": "property-schemas: " + schemas}.TempDir(t), "c.yaml")
		if got := run(t, options).expect(t, "").Remarks; len(got) != want || want > 0 && !strings.Contains(got[0], `"retentionEndDate"`) {
			t.Errorf("%s gives the remarks %q", schemas, got)
		}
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
			replacing(vaultRegistry, `"propertyRegistry": {`, `"propertyRegistry": {`+declared.String()),
			replacing(vaultProperties, `"v1": {`, `"v1": {`+given.String()))
		b.Run(fmt.Sprint(count), func(b *testing.B) {
			for b.Loop() {
				run(b, paths(vault))
			}
		})
	}
}
