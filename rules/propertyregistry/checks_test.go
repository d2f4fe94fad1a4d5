package propertyregistry_test

import (
	"slices"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/ruletest"
)

func TestPropertyRegistry(t *testing.T) {
	bare := ocfltest.Rewrite(ruletest.Registry, `{"extensionName": "property-registry"}`)
	ruletest.Run(t, ruletest.Vault(t), []ruletest.Case{
		{Name: "not an object", Want: []string{"EXT001 ...an array"}, Edit: ocfltest.Rewrite(ruletest.Registry, "[]")},
		{
			Name: "misspelt extensionName", Want: []string{"EXT002"},
			Edit: ocfltest.Replace(ruletest.Registry, "extensionName", "extensionname"),
		},
		{
			Name: "misspelt registry key is read as meant",
			Want: []string{"OVP010", `PRR002 ...did you mean "propertyRegistry"`},
			Edit: ocfltest.All(ocfltest.Replace(ruletest.Registry, "propertyRegistry", "property_registry"),
				ruletest.SetX("1")),
		},
		{
			Name: "entries under a foreign key", Want: []string{"PRR002 ...cannot be checked"},
			Edit: ocfltest.Replace(ruletest.Registry, "propertyRegistry", "fields"),
		},
		{
			Name: "entries are null", Want: []string{"PRR004 ...is null"},
			Edit: ocfltest.Rewrite(ruletest.Registry,
				`{"extensionName": "property-registry", "propertyRegistry": null}`),
		},
		{Name: "no entries in draft", Want: slices.Repeat([]string{"OVP010"}, 6), Edit: bare},
		{
			Name: "no entries in published", Want: []string{"PRR003 ...propertyRegistry"},
			Edit: ocfltest.All(bare, ruletest.Published),
		},
		{
			Name: "misspelt required key", Want: []string{`PRR002 ...did you mean "type"`},
			Edit: ruletest.DeclareX(`"typ": "string"`),
		},
		{Name: "type is no string", Want: []string{"PRR004"}, Edit: ruletest.DeclareX(`"type": ["string"]`)},
		{
			Name: "entry is no object", Want: []string{"PRR004"},
			Edit: ocfltest.All(ocfltest.Replace(ruletest.Registry, `"propertyRegistry": {`,
				`"propertyRegistry": {"x": "string",`), ruletest.SetX("1")),
		},
		{
			Name: "a broken entry accepts any value", Want: []string{"PRR004"},
			Edit: ocfltest.All(ruletest.DeclareX(`"type": "date", "required": true`), ruletest.SetX("1")),
		},
		{
			Name: "object without members", Want: []string{"PRR003"},
			Edit: ocfltest.All(ruletest.DeclareX(`"type": "object"`), ruletest.SetX(`{"any": 1}`)),
		},
		{
			Name: "members on a string", Want: []string{"PRR005"},
			Edit: ocfltest.All(ruletest.DeclareX(`"type": "string", "properties": {}`), ruletest.SetX("{}")),
		},
		{
			Name: "empty list", Want: []string{"PRR004 ...write {}"},
			Edit: ruletest.DeclareX(`"type": "object", "properties": []`),
		},
		{
			Name: "list without names", Want: []string{"PRR004"},
			Edit: ocfltest.All(ruletest.DeclareX(`"type": "object", "properties": [{"type": "string"}]`),
				ruletest.SetX(`{"any": 1}`)),
		},
		{
			Name: "properties named like keys",
			Edit: ocfltest.All(ruletest.SetX(`{"type": 1, "a.b": {}}`),
				ruletest.DeclareX(`"type": "object", "properties": {
					"type": {"description": "", "type": "number"},
					"a.b": {"description": "", "type": "object", "properties": {}}}`)),
		},
		{
			Name: "draft has no default", Want: []string{"PRR002 ...--dans-revision"},
			Edit: ruletest.DeclareX(`"type": "string", "default": 1`),
		},
		{
			Name: "items are strings", Want: []string{"OVP012", "OVP012 ...an item of v2.x is null"},
			Edit: ocfltest.All(ruletest.Published, ruletest.DeclareX(`"type": "array"`),
				ruletest.SetX(`["a", 1, null]`)),
		},
		{
			Name: "items cannot be objects", Want: []string{"PRR004"},
			Edit: ocfltest.All(ruletest.Published, ruletest.DeclareX(`"type": "array", "itemType": "object"`),
				ruletest.SetX("[{}]")),
		},
		{
			Name: "default with wrong items", Want: []string{"PRR005"},
			Edit: ocfltest.All(ruletest.Published,
				ruletest.DeclareX(`"type": "array", "itemType": "number", "default": [1, "2"]`)),
		},
		{
			Name: "default is null", Want: []string{"PRR005"},
			Edit: ocfltest.All(ruletest.Published, ruletest.DeclareX(`"type": "string", "default": null`)),
		},
		{
			Name: "default with wrong members", Want: []string{"PRR005 ...x.default has"},
			Edit: ocfltest.All(ruletest.Published,
				ruletest.DeclareX(`"type": "object", "properties": {}, "default": {"a": 1}`)),
		},
		{
			Name: "required with a default", Want: []string{"PRR005"},
			Edit: ocfltest.All(ruletest.Published,
				ruletest.DeclareX(`"type": "string", "required": true, "default": ""`)),
		},
	})
}

func TestMistakesOfTheExamplesAreReadAsMeant(t *testing.T) {
	const members = `"type": "object", "properties": [{"name": "a", "description": "", "type": "number"}]`
	ruletest.Run(t, ruletest.Vault(t), []ruletest.Case{
		{
			Name: "constraint", Edit: ocfltest.Replace(ruletest.Registry, `"constraints"`, `"constraint"`),
			Want: []string{"PRR002 " + ruletest.Registry + `:12:7: ..."constraints"...fix --edits`},
		},
		{
			Name: "members in an array", Want: []string{"PRR004 ...is an array", "OVP012 ...v2.x.a"},
			Edit: ocfltest.All(ruletest.DeclareX(members), ruletest.SetX(`{"a": "1"}`)),
		},
		{
			Name: "an entry at the top", Want: []string{"PRR002 ...move it into", "OVP012 ...v2.x"},
			Edit: ocfltest.All(ruletest.SetX("1"), ocfltest.Replace(ruletest.Registry,
				`"extensionName"`, `"x": {"description": "", "type": "string"}, "extensionName"`)),
		},
	})
}

func TestAnUnusableRegistryIsReportedOnce(t *testing.T) {
	ruletest.Run(t, ruletest.Vault(t), []ruletest.Case{
		{
			Name: "misnamed", Edit: ocfltest.Move(ruletest.Registry, ruletest.Registry+".old"),
			Want: []string{"PRR001 " + ruletest.Registry + `: ..."config.json.old"`},
		},
		{
			Name: "Python's True", Edit: ocfltest.Replace(ruletest.Registry, "true", "True"),
			Want: []string{"EXT001 " + ruletest.Registry + ":7:19: ...write true"},
		},
		{Name: "unreadable", Edit: ocfltest.Put(ruletest.Registry, ruletest.Unreadable), Want: []string{"RUN001"}},
		{
			Name: "the config's revision wins", Config: "dans-revision: draft", Want: []string{"PRR004"},
			Edit: ocfltest.All(ruletest.Published, ruletest.DeclareX(`"type": "array"`)),
		},
	})
}
