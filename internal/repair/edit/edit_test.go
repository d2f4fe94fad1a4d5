package edit_test

import (
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/dans"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/internal/repair/edit"
)

// A case without want must stay as it is.
type editCase struct{ name, text, want string }

// run tries each case with LF and spaces, and with CRLF and tabs. A second edit must change nothing.
func run(t *testing.T, change func(*edit.File), cases []editCase) {
	t.Helper()
	for _, c := range cases {
		if c.want == "" {
			c.want = c.text
		}
		windows := strings.NewReplacer("\n", "\r\n", "  ", "\t")
		for _, layout := range []*strings.Replacer{strings.NewReplacer(), windows} {
			text, want := layout.Replace(c.text), layout.Replace(c.want)
			file := edit.Open([]byte(text))
			change(file)
			if got := string(file.Doc.Text); got != want || (len(file.Changes) > 0) != (text != want) {
				t.Errorf("%s: after %q got\n%s\nwant\n%s", c.name, file.Changes, got, want)
			}
			if change(file); string(file.Doc.Text) != want {
				t.Errorf("%s: a second edit gave\n%s", c.name, file.Doc.Text)
			}
		}
	}
}

func TestOnlyPlainJSONObjectsAreEdited(t *testing.T) {
	for _, text := range []string{"", "[]", `{"a": 1`, "\uFEFF{}", `{"a": 1, "a": 2}`, "{\"a\": \"\xE9\"}"} {
		if edit.Open([]byte(text)) != nil {
			t.Errorf("%q was opened", text)
		}
	}
}

func TestPropertyRegistry(t *testing.T) {
	run(t, (*edit.File).PropertyRegistry, []editCase{
		{"all three mistakes", `{
  "propertyRegistry": {
    "a": {
      "type": "object", "constraint" : "caf\u00e9",
      "properties": [
        {
          "name": "b",
          "constraint": 1.50
        },
        {"type": "object", "properties": [{"name": "d"}], "name": "c"}
      ]
    }
  },
  "packagingFormat": {
    "type": "string",
    "constraint": ""
  }
}
`, `{
  "propertyRegistry": {
    "a": {
      "type": "object", "constraints" : "caf\u00e9",
      "properties": {
        "b": {
          "constraints": 1.50
        },
        "c": {"type": "object", "properties": {"d": {}}}
      }
    },
    "packagingFormat": {
      "type": "string",
      "constraints": ""
    }
  }
}
`},
		{
			"entries before an empty registry",
			`{"a":{"type":"string"},"b":{"type":"number"},"propertyRegistry":{}}`,
			`{"propertyRegistry":{"a":{"type":"string"},"b":{"type":"number"}}}`,
		},
		{
			"no registry",
			"{\n  \"a\": {\n    \"type\": \"string\"\n  }\n}",
			"{\n  \"propertyRegistry\": {\n    \"a\": {\n      \"type\": \"string\"\n    }\n  }\n}",
		},
		{
			"the registry is an array too",
			`{"propertyRegistry":[{"name":"a"}],"b":{"type":"string"}}`,
			`{"propertyRegistry":{"a":{},"b":{"type":"string"}}}`,
		},
		{name: "a misspelt registry", text: `{"propertyregistry":{},"a":{"type":"string"}}`},
		{name: "an entry in both places", text: `{"propertyRegistry":{"a":{}},"a":{"type":"string"}}`},
		{name: "both spellings", text: `{"propertyRegistry":{"a":{"constraint":"x","constraints":"y"}}}`},
		{name: "a property of that name", text: `{"propertyRegistry":{"constraint":{"properties":{"constraint":{}}}}}`},
		{name: "one name twice", text: `{"propertyRegistry":{"a":{"properties":[{"name":"b"},{"name":"b"}]}}}`},
		{name: "an item without a name", text: `{"propertyRegistry":{"a":{"properties":[{"name":"b"},"c"]}}}`},
	})
}

func TestFormatKeys(t *testing.T) {
	const one, two = `{"name": "A", "version": "1"}`, `{"name": "A", "version": "2"}`
	keyOne, keyTwo := ocfltest.Digest("md5", "A/1"), ocfltest.Digest("md5", "A/2")
	manifest := func(key1, value1, key2, value2 string) string {
		return "{\"manifest\": {\n  \"" + key1 + "\": " + value1 + ",\n  \"" + key2 + "\": " + value2 + "\n}}"
	}
	accept := func(c edit.KeyChange) bool { return c.Old != "refused" }
	run(t, func(f *edit.File) { f.FormatKeys(digest.MD5, accept) }, []editCase{
		{"two wrong keys", manifest("x", one, "y", two), manifest(keyOne, one, keyTwo, two)},
		{name: "capitals", text: manifest(strings.ToUpper(keyOne), one, keyTwo, two)},
		{name: "one format twice", text: manifest("x", one, "y", one)},
		{name: "refused, and no version", text: manifest("refused", one, "y", `{"name": "A"}`)},
		{name: "swapped keys", text: manifest(keyTwo, one, keyOne, two)},
	})
}

func TestPackagingFormatName(t *testing.T) {
	registry := func(entries string) *dans.Properties {
		return dans.ReadProperties(jsondoc.Parse([]byte(`{"propertyRegistry": {` + entries + `}}`)).Root)
	}
	const text = `{"v1": {"packaging-format": "packaging-format"}, "v2": {"packaging-format": 1, "packagingFormat": 2}}`
	run(t, func(f *edit.File) { f.PackagingFormatName(registry(`"packagingFormat": {}`)) },
		[]editCase{{"declared", text, strings.Replace(text, "packaging-format", "packagingFormat", 1)}})
	both := registry(`"packagingFormat": {}, "packaging-format": {}`)
	for _, other := range []*dans.Properties{nil, registry(""), both} {
		run(t, func(f *edit.File) { f.PackagingFormatName(other) }, []editCase{{name: "not declared", text: text}})
	}
}

func TestCarryForward(t *testing.T) {
	carry := func(f *edit.File) { f.CarryForward([]ocfl.VersionName{"v1", "v2", "v3"}, []string{"gone", "lob"}) }
	run(t, carry, []editCase{
		{
			"the head",
			"{\n  \"v1\": {},\n  \"v2\": {\n    \"a\": 1e3,\n    \"gone\": true\n  }\n}\n",
			"{\n  \"v1\": {},\n  \"v2\": {\n    \"a\": 1e3,\n    \"gone\": true\n  },\n" +
				"  \"v3\": {\n    \"a\": 1e3\n  }\n}\n",
		},
		{
			"two in a row",
			`{"v1":{"gone":1,"lob":2,"a":3}}`, `{"v1":{"gone":1,"lob":2,"a":3},"v2":{"a":3},"v3":{"a":3}}`,
		},
		{"a gap", `{"v1":{"gone":1},"v3":{"a":3}}`, `{"v1":{"gone":1},"v2":{},"v3":{"a":3}}`},
		{name: "nothing before", text: `{"v2":{"a":1},"v3":{}}`},
		{name: "an entry under a wrong name", text: `{"v1":{"a":1},"v2":{},"v003":{}}`},
		{name: "no object before", text: `{"v1":{"a":1},"v2":null}`},
	})
}

func FuzzEditsKeepTheFileWellFormed(f *testing.F) {
	f.Add(`{"a":{"type":"x"},"propertyRegistry":[{"name":"b","constraint":"\ud800","properties":[]}]}`)
	f.Add(`{"v1":{"gone":1,"a":[2]},"manifest":{"k":{"name":"a","version":"1"}}}`)
	f.Fuzz(func(t *testing.T, text string) {
		if file := edit.Open([]byte(text)); file != nil {
			file.PropertyRegistry()
			file.CarryForward([]ocfl.VersionName{"v1", "v2"}, []string{"gone"})
			file.FormatKeys(digest.MD5, func(edit.KeyChange) bool { return true })
			if edit.Open(file.Doc.Text) == nil || len(file.Changes) == 0 && string(file.Doc.Text) != text {
				t.Errorf("%q became %q after %q", text, file.Doc.Text, file.Changes)
			}
		}
	})
}
