package dans_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ext/dans"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
)

func parse(text string) *jsondoc.Value { return jsondoc.Parse([]byte(text)).Root }

func TestParseRevision(t *testing.T) {
	for name, want := range map[string]dans.Revision{"": dans.Auto, "auto": dans.Auto, "draft": dans.Draft,
		"Published": dans.Published} {
		if got, err := dans.ParseRevision(name); got != want || err != nil {
			t.Errorf("%q: got %v, %v", name, got, err)
		}
	}
	if _, err := dans.ParseRevision("final"); err == nil {
		t.Error("an unknown revision was accepted")
	}
}

func TestRevisionOf(t *testing.T) {
	for markdown, want := range map[string]dans.Revision{
		"":                                     dans.Draft,
		"Title\n\n- **Status:** PUBLISHED\n":   dans.Published,
		"\uFEFF* __Status__: `Published`.\r\n": dans.Published,
		"\xFF\xFE" + strings.Join(strings.Split("Status: PUBLISHED", ""), "\x00") + "\x00": dans.Published,
		"- **Status:** DRAFT\n\nStatus: PUBLISHED\n":                                       dans.Draft,
		"- **Status:** UNPUBLISHED\n":                                                      dans.Draft,
		"It will get the status: PUBLISHED\n":                                              dans.Draft,
	} {
		if got := dans.RevisionOf([]byte(markdown)); got != want {
			t.Errorf("%q: got %v", markdown, got)
		}
	}
}

// sketch writes properties as name:kind, with ! for a required one.
func sketch(p *dans.Properties) string {
	if p == nil {
		return "?"
	}
	var parts []string
	for _, name := range p.Names {
		property := p.Lookup(name)
		part := fmt.Sprintf("%s:%v", name, property.Kind)
		if property.Kind == jsondoc.Object {
			part = name + ":" + sketch(property.Members)
		}
		if property.Kind == jsondoc.Array {
			part = fmt.Sprintf("%s:[%v]", name, property.ItemKind)
		}
		if slices.Contains(p.Required, name) {
			part += "!"
		}
		parts = append(parts, part)
	}
	return "{" + strings.Join(parts, ", ") + "}"
}

func TestReadProperties(t *testing.T) {
	for config, want := range map[string]string{
		`not JSON`:                      "?",
		`[]`:                            "?",
		`{"propertyRegistry": null}`:    "?",
		`{"propertyRegistry": [1]}`:     "?",
		`{"properties": {"a": {}}}`:     "?",
		`{"extensionName": "anything"}`: "{}",
		`{"propertyRegistry": []}`:      "{}",
		`{"property_registry": {"a": {"type": ` +
			`"number"}}}`: "{a:a number}",
		`{"propertyRegistry": {"a": {"type": "boolean"}}, "b": {"type": "string", "required": ` +
			`true}}`: "{a:a boolean, b:a string!}",
		`{"propertyRegistry": {"a": {"type": "boolean"}}, "a": {"type": ` +
			`"string"}}`: "{a:a boolean}",
		`{"propertyRegistry": {"a": {"type": "object", "properties": [{"name": "b", "type": "string", "required": ` +
			`true}]}}}`: "{a:{b:a string!}}",
		`{"propertyRegistry": {"a": {"type": "object"}, "b": {"type": "object", "properties": [{"type": ` +
			`"string"}]}}}`: "{a:?, b:?}",
		`{"propertyRegistry": {"a": {"type": "date", "required": true}, "b": 1, "c": {"type": ` +
			`"null"}}}`: "{a:absent, b:absent, c:absent}",
		`{"propertyRegistry": {"a": {"type": "string", "properties": {}}, "b": {"type": "string", "itemType": ` +
			`"string"}}}`: "{a:absent, b:absent}",
		`{"propertyRegistry": {"a": {"type": "array"}, "b": {"type": "array", "itemType": ` +
			`"object"}}}`: "{a:[a string], b:[absent]}",
		`{"propertyRegistry": {"a": {"type": "string", "required": "true"}, "b": {"type": "string", "required": ` +
			`true, "default": ""}}}`: "{a:a string, b:a string}",
	} {
		if got := sketch(dans.ReadProperties(parse(config))); got != want {
			t.Errorf("%s: got %s, want %s", config, got, want)
		}
	}
}

func TestReadFormats(t *testing.T) {
	if dans.ReadFormats(nil) != nil || dans.ReadFormats(parse(`{"manifest": []}`)) != nil {
		t.Error("an inventory without a manifest was used")
	}
	formats := dans.ReadFormats(parse(`{"manifest": {"wrong": {"name": "Zip", "version": "6"}, ` +
		`"05b408a38e341de9bb4316aa812115ee": {"name": "BagIt"}}}`))
	for name, want := range map[string]bool{"Zip/6": true, "zip/6": false, "BagIt/v1.0": true, "BagIt/": false} {
		if formats.Has(name) != want {
			t.Errorf("Has(%q) is %v", name, !want)
		}
	}
}
