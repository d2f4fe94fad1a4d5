package versionproperties_test

import (
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/ruletest"
)

func TestVersionProperties(t *testing.T) {
	const sidecar, bag = ruletest.Properties + ".sha512", `{"packagingFormat": "BagIt/v1.0"}`
	hyphenated := strings.ReplaceAll(ruletest.Properties, "_", "-")
	noRegistry := ocfltest.Remove("extensions/property-registry")
	versions := func(v1, v2 string) ocfltest.Edit {
		return ocfltest.Rewrite(ruletest.Properties, `{"v1": `+v1+`, "v2": `+v2+`}`)
	}
	ruletest.Run(t, ruletest.Vault(t), []ruletest.Case{
		{Name: "only the sidecar", Want: []string{"OVP001"}, Edit: ocfltest.Remove(ruletest.Properties)},
		{
			Name: "hyphens are read as meant", Want: []string{"OVP001", "OVP010"},
			Edit: ocfltest.All(ruletest.SetX("1"), ocfltest.Move(ruletest.Properties, hyphenated),
				ocfltest.Move(sidecar, hyphenated+".sha512")),
		},
		{
			Name: "hyphens on the file only", Want: []string{"OVP001"},
			Edit: ocfltest.Move(ruletest.Properties, hyphenated),
		},
		{Name: "empty file", Want: []string{"OVP002 ...is empty"}, Edit: ocfltest.Rewrite(ruletest.Properties, "")},
		{
			Name: "byte-order mark", Want: []string{"OVP002 ...BOM", "OVP010"},
			Edit: ocfltest.Rewrite(ruletest.Properties, "\uFEFF"+`{"v1": `+bag+`, "v2": {"x": 1, `+bag[1:]+`}`),
		},
		{
			Name: "other padding", Want: []string{"OVP003", `OVP004 ...spells it "v2"`},
			Edit: ocfltest.Replace(ruletest.Properties, `"v2"`, `"v002"`),
		},
		{
			Name: "property at the top", Want: []string{"OVP004 ...go beneath"},
			Edit: ocfltest.Replace(ruletest.Properties, `"v2": {`, `"shelf": "A4", "v2": {`),
		},
		{
			Name: "surplus entry is not read", Want: []string{"OVP004"},
			Edit: ocfltest.Replace(ruletest.Properties, `"v2": {`, `"v3": {}, "v2": {`),
		},
		{
			Name: "broken inventory", Want: []string{"E033", "E064"},
			Edit: ocfltest.Rewrite("letters/inventory.json", "{"),
		},
		{Name: "required is not OVP009", Want: []string{"OVP011"}, Edit: versions(bag, "{}")},
		{
			Name: "dropped without registry", Want: []string{"OVP009"},
			Edit: ocfltest.All(noRegistry, versions(bag, "{}")),
		},
		{Name: "changed or added", Edit: ocfltest.All(noRegistry, versions(`{"a": {"b": 1}}`, `{"a": null, "c": 1}`))},
		{
			Name: "undeclared member", Want: []string{`OVP010 ...v1.deaccessioned has the property "dateTime"`},
			Edit: ocfltest.Replace(ruletest.Properties, "datetime", "dateTime"),
		},
		{Name: "mistyped format", Want: []string{"OVP012"}, Edit: versions(bag, `{"packagingFormat": 1}`)},
		{
			Name: "format is no string", Want: []string{"OVP013"},
			Edit: ocfltest.All(noRegistry, versions("{}", `{"packaging-format": ["BagIt/v1.0"]}`)),
		},
		{
			Name: "format without version", Want: []string{`OVP013 ..."BagIt/v1.0"`},
			Edit: versions(bag, `{"packagingFormat": "BagIt"}`),
		},
		{
			Name: "nothing is required",
			Edit: ocfltest.All(ocfltest.Remove("letters/extensions"),
				ocfltest.Replace(ruletest.Registry, "true", "false")),
		},
		{
			Name: "misnamed directory", Want: []string{`OVP014 ...there is "object_version_properties"`, "W013"},
			Edit: ocfltest.Move("letters/extensions/object-version-properties",
				"letters/extensions/object_version_properties"),
		},
	})
}

func TestFileAndSidecar(t *testing.T) {
	const file, sidecar = ruletest.Properties, ruletest.Properties + ".sha512"
	hyphenated, capital := strings.ReplaceAll(file, "_", "-"), strings.Replace(file, ".json", ".JSON", 1)
	ruletest.Run(t, ruletest.Vault(t), []ruletest.Case{
		{Name: "a copy with hyphens", Edit: ocfltest.Put(hyphenated, "{}"), Want: []string{"OVP001 " + hyphenated}},
		{Name: "a copy with capitals", Edit: ocfltest.Put(capital, "{}"), Want: []string{"OVP001 " + capital}},
		{Name: "backups", Edit: ocfltest.All(ocfltest.Put(file+"~", "{}"), ocfltest.Put(file+".bak", "{}"))},
		{Name: "a decimal comma", Edit: ruletest.SetX("1,5"), Want: []string{"OVP002 ...decimal point"}},
		{Name: "Python's None", Edit: ruletest.SetX("None"), Want: []string{"OVP002 ...write null"}},
		{
			Name: "an entry is null", Want: []string{"OVP005 " + file + ":1:8: "},
			Edit: ocfltest.Rewrite(file, `{"v1": null, "v2": {"packagingFormat": "BagIt/v1.0"}}`),
		},
		{Name: "no sidecar", Edit: ocfltest.Remove(sidecar), Want: []string{"OVP006 " + sidecar + ": "}},
		{Name: "an empty sidecar", Edit: ocfltest.Put(sidecar, ""), Want: []string{"OVP007 " + sidecar + ": "}},
		{
			Name: "edited", Edit: func(tree ocfltest.Tree) { tree[file] = " " + tree[file] },
			Want: []string{"OVP008 " + file + ": ...fix --edits"},
		},
	})
}

func TestPropertiesOfASingleVersion(t *testing.T) {
	const text = `{"v1": {"deaccessioned": {}, "external-large-objects": {}, "size": 1}, "v2": {}}`
	object := ruletest.Vault(t).With(ocfltest.Rewrite(ruletest.Properties, text)).Sub("letters")
	ruletest.Run(t, object, []ruletest.Case{
		{Name: "the default", Want: []string{`OVP009 ..."size"`}},
		{
			Name: "a list replaces the default", Config: "per-version-properties: [size, deaccessioned]",
			Want: []string{`OVP009 ..."external-large-objects"`},
		},
		{Name: "none", Config: "per-version-properties: []", Want: []string{"OVP009", "OVP009", "OVP009"}},
	})
}

func TestALostRegistry(t *testing.T) {
	const properties = "extensions/property-registry"
	const noFormats, noProperties = "OVP017 ...has no " + ruletest.Formats, "OVP017 ...has no " + properties
	ruletest.Run(t, ruletest.Vault(t), []ruletest.Case{
		{Name: "of formats", Edit: ocfltest.Remove(ruletest.Formats), Want: []string{noFormats, noFormats}},
		{
			Name: "misnamed", Path: "tides", Edit: ocfltest.Move(ruletest.Formats, ruletest.Formats+"2"),
			Want: []string{"EXT002", noFormats + "...there is"},
		},
		{Name: "of properties, with no sign that there was one", Edit: ocfltest.Remove(properties)},
		{
			Name: "of properties, beside its document", Want: []string{noProperties, noProperties},
			Edit: ocfltest.All(ocfltest.Remove(properties), ruletest.Published),
		},
		{Name: "an object with no root", Edit: func(tree ocfltest.Tree) {
			object := tree.Sub("letters")
			clear(tree)
			tree.Add("", object)
		}},
	})
}
