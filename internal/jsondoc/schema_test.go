package jsondoc_test

import (
	"fmt"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/schemas"
)

func violations(t *testing.T, schema, text string) []jsondoc.Violation {
	t.Helper()
	compiled, err := jsondoc.CompileSchema([]byte(schema))
	if err != nil {
		t.Fatal(err)
	}
	return compiled.Validate(jsondoc.Parse([]byte(text)).Root)
}

const closedSchema = `{"required": ["name"], "additionalProperties": false, "properties": {"name": {"type": ` +
	`"string"}, "size": {"type": "integer"}}}`

func TestViolationsAreSentencesAtTheirPlace(t *testing.T) {
	// A ^ in the text marks the place of each violation.
	for name, c := range map[string]struct {
		schema, text string
		want         []string
	}{
		"sound": {closedSchema, `{"name": "a", "size": 1.0}`, nil},
		"misspelt key": {closedSchema, `{^"naem": "a"}`,
			[]string{`the top level has the unknown key "naem" | did you mean "name"?`}},
		"foreign key": {closedSchema, `{"name": "a", ^"names": 1}`,
			[]string{`the top level has the unknown key "names" | the allowed keys are "name" and "size"`}},
		"missing key": {`{"additionalProperties": ` + closedSchema + `}`, `{^"a": {}}`,
			[]string{`a lacks the required key "name" | `}},
		"in text order": {closedSchema, `{"size": ^"12", "name": ^true}`, []string{
			`size is the string "12", not a whole number | write it without quotes: 12`,
			`name is true, not a string | put it in quotes: "true"`,
		}},
		"odd keys": {
			`{"additionalProperties": {"additionalProperties": {"items": {"type": "null"}}}}`,
			`{"a": {"b.0": [null]}, "a.b": {"0": [null, ^1]}, "": {"(root)\u0000": [^{}]}}`,
			[]string{`["a.b"].0[1] is the number 1, not null | `, `[""]["(root)\x00"][0] is an object, not null | `},
		},
		"keys behind a reference": {
			`{"items": {"allOf": [{"$ref": "#/$defs/a~1b"}]}, "$defs": {"a/b": ` + closedSchema + `}}`,
			`[{"name": "", ^"Size": 1}]`,
			[]string{`[0] has the unknown key "Size" | did you mean "size"?`},
		},
		"enum": {`{"enum": ["a, b", "string", 3]}`, `^"strng"`,
			[]string{`the top level is "strng", not "a, b", "string" or 3 | did you mean "string"?`}},
		"condition": {`{"if": {"required": ["a"]}, "then": {"required": ["b"]}}`, `^{"a": 1}`,
			[]string{`the top level lacks the required key "b" | `}},
		"dependency": {`{"dependencies": {"a": ["b"]}}`, `^{"a": 1}`,
			[]string{`the top level lacks the required key "b" | `}},
		"alternatives": {`{"anyOf": [{"minimum": 3}, {"type": "null"}]}`, `^2`,
			[]string{`the top level is 2, which is less than 3 | the schema allows several forms here, and this one ` +
				`comes nearest`}},
		"two forms": {`{"oneOf": [{}, true]}`, `^[]`,
			[]string{`the top level fits several forms, where it must fit exactly one | `}},
		"contains": {`{"contains": {"const": 1}}`, `^[2, 3]`,
			[]string{`the top level has no item of the required form | `}},
		"key names": {`{"propertyNames": {"maxLength": 1}}`, `{"a": 1, ^"bc": 2}`,
			[]string{`the top level has the unknown key "bc" | `}},
		"pattern": {`{"pattern": "^v"}`, `^"1"`,
			[]string{`the top level is "1", which does not match the pattern ^v | `}},
		"bare date": {`{"items": {"format": "date-time"}}`, `["2030-10-01t13:55:00z", 5, ^"2030-10-01"]`, []string{
			`[2] is "2030-10-01", which is not a valid date-time | write it like "2030-10-01T13:55:00Z"`,
		}},
		"vast numbers": {`{"items": {"maximum": 1, "not": {"enum": [2]}}}`, `[1e-999999999, ^1e999999999]`,
			[]string{`[1] is 1e999999999, which is more than 1 | `}},
		"recursion": {`{"type": "array", "items": {"$ref": "#"}}`, `[[[^null]]]`,
			[]string{`[0][0][0] is null, not an array | `}},
		"$id moves nothing": {
			`{"$ref": "#/definitions/a", "definitions": {"a": false, "b": {"$id": "#/definitions/a"}}}`, `^[]`,
			[]string{`the top level is not allowed here | `},
		},
	} {
		t.Run(name, func(t *testing.T) {
			var got []string
			text := strings.ReplaceAll(c.text, "^", "")
			marked := text
			for i, v := range violations(t, c.schema, text) {
				got = append(got, v.Message+" | "+v.Hint)
				marked = marked[:v.Offset+i] + "^" + marked[v.Offset+i:]
			}
			if !slices.Equal(got, c.want) || marked != c.text {
				t.Errorf("got  %q at %s\nwant %q at %s", got, marked, c.want, c.text)
			}
		})
	}
}

func TestViolationsHaveKindAndPath(t *testing.T) {
	schema := `{"required": ["m"], "additionalProperties": false, "properties": {"t.t": {"type": "null"}, "e": ` +
		`{"const": 1}, "o": {"items": {"minimum": 1}}}}`
	var got []string
	for _, v := range violations(t, schema, `{"unknown": 0, "t.t": 0, "e": 0, "o": [0]}`) {
		got = append(got, fmt.Sprint(v.Kind, v.Path))
	}
	want := []string{
		fmt.Sprint(jsondoc.MissingKey, " [m]"), fmt.Sprint(jsondoc.UnknownKey, " [unknown]"),
		fmt.Sprint(jsondoc.WrongType, " [t.t]"),
		fmt.Sprint(jsondoc.ValueNotAllowed, " [e]"), fmt.Sprint(jsondoc.OtherViolation, " [o 0]"),
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestUnusableSchemasAreRefused(t *testing.T) {
	for schema, want := range map[string]string{
		`{`:                                      "ends in the middle",
		`[]`:                                     "is an array, not an object",
		`{"$ref": "#"}`:                          "loop",
		`{"not": {"allOf": [{"$ref": "#"}]}}`:    "loop",
		`{"dependencies": {"a": {"$ref": "#"}}}`: "loop",
		`{"$defs": {"a": {"$ref": "#/$defs/b"}, "b": {"$ref": "#/%24defs/a"}}}`: "loop",
		`{"$ref": "#/definitions/gone"}`:                                        "points at no schema",
		`{"$ref": "#/default", "default": {"$ref": "#/default"}}`:               "points at no schema",
		`{"$ref": 1}`:                                 "only to its own parts",
		`{"items": {"$ref": "#", "minimum": 1}}`:      "beside a $ref",
		`{"formt": "date"}`:                           `did you mean "format"?`,
		`{"items": {"unevaluatedProperties": false}}`: `at "#/items"`,
		`{"format": "duration"}`:                      "cannot be checked",
		`{"definitions": true}`:                       "not an object",
		`{"pattern": "(?=a)"}`:                        "RE2",
		`{"type": "date"}`:                            "write {type: string, format: date}",
		`{"type": ["strnig"]}`:                        `did you mean "string"?`,
		`{"type": null}`:                              `put "null" in quotes`,
		`{"required": true}`:                          "required: [NAME]",
		`{"properties": {"a": {"required": false}}}`:  "required: [NAME]",
		`{"required": "a, b"}`:                        `["a", "b"]`,
		`{"enum": "open"}`:                            `["open"]`,
		`{"maxLength": "3"}`:                          "without quotes",
		`{"pattern": ["A-Z"]}`:                        "single quotes",
		`{"properties": {"a": "string"}}`:             "write {type: string}",
		`{"reason": {"enum": [1]}}`:                   `beneath "properties"`,
		`{"format": "datetime"}`:                      `did you mean "date-time"?`,
		`{"minLength": -1}`:                           "cannot be used",
	} {
		if _, err := jsondoc.CompileSchema([]byte(schema)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", schema, err, want)
		}
	}
}

func TestSchemasReachNothingOutside(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter,
		r *http.Request) {
		t.Errorf("%s was fetched", r.URL)
	}))
	defer server.Close()
	file := filepath.Join(t.TempDir(), "other.json")
	if err := os.WriteFile(file, []byte("{}"), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, ref := range []string{server.URL + "/a", "file://" + filepath.ToSlash(file), "other.json#"} {
		if _, err := jsondoc.CompileSchema(fmt.Appendf(nil, `{"items": {"$ref": %q}}`, ref)); err == nil {
			t.Errorf("the $ref %s was accepted", ref)
		}
	}
	violations(t, fmt.Sprintf(`{"$schema": %q, "$id": %[1]q, "items": {"$ref": "#"}}`, server.URL), `[[]]`)
}

func TestReferencesThatFanOutDoNotHang(t *testing.T) {
	got := violations(t, `{"allOf": [{"items": {"$ref": "#"}}, {"items": {"$ref": "#"}}]}`,
		strings.Repeat("[", 100)+strings.Repeat("]", 100))
	if len(got) != 1 || !strings.Contains(got[0].Message, "could not be checked") {
		t.Errorf("got %v", got)
	}
}

func TestEmbeddedSchemasCompile(t *testing.T) {
	names, err := fs.Glob(schemas.Files, "*.json")
	if err != nil || len(names) == 0 {
		t.Fatal(names, err)
	}
	for _, name := range names {
		if jsondoc.EmbeddedSchema(name)().Validate(jsondoc.Parse([]byte("1")).Root) == nil {
			t.Errorf("%s takes a bare number", name)
		}
	}
}

func FuzzSchema(f *testing.F) {
	f.Add(closedSchema, `{"naem": 1, "size": [1e400]}`)
	f.Add(`{"anyOf": [{"$ref": "#/definitions/a"}], "definitions": {"a": {"items": [{"enum": [1, "a"]}], `+
		`"additionalItems": false, "uniqueItems": true}}}`, `[2, {"a": 1}]`)
	f.Add(`{"patternProperties": {"^a": {"format": "uri", "multipleOf": 2}}, "propertyNames": {"const": "a"}, `+
		`"dependencies": {"a": {"type": ["null"]}}}`, `{"a": 3, "b": ""}`)
	f.Fuzz(func(t *testing.T, schema, text string) {
		compiled, err := jsondoc.CompileSchema([]byte(schema))
		if err != nil {
			return
		}
		doc := jsondoc.Parse([]byte(text))
		for _, v := range compiled.Validate(doc.Root) {
			if v.Offset >= len(doc.Text) {
				t.Errorf("%q lies outside the text", v.Message)
			}
		}
	})
}
