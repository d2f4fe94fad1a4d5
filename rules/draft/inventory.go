package draft

import (
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/grammar"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/shared"
)

var dft003 = &rules.Rule{
	Code: "DFT003", Severity: rules.Error, Citation: section("Structure of the Inventory File"),
	Title: "An early-draft inventory is missing or malformed",
	Explanation: "inventory.jsonld is a JSON object with the @context https://ocfl.org/v1.0/, the type ocfl:Object, " +
		"an id that is a URI, a manifest that maps digests to arrays of paths, and an array of versions.",
	Remedy: "Restore it from a replica, or repair it with the help of the copy in the last version folder that " +
		"has one.",
}

var (
	needManifest = []string{dft005.Code, dft008.Code, dft009.Code, dft010.Code}
	needVersions = []string{dft004.Code, dft008.Code}
)

func checkInventory(o check.DraftObject, r *check.Reporter) {
	file := &o.Draft.Inventory
	if file.Missing() {
		reportNoInventory(o, r)
	}
	shared.JSONObject(r, dft003, file, "DFT")
	if !file.Value().Is(jsondoc.Object) {
		return
	}
	top := block{"the inventory", file.Value(), file, dft003, r}
	top.requireText("@context", "https://ocfl.org/v1.0/")
	top.requireText("type", "ocfl:Object")
	if id := top.require("id", jsondoc.String); id != nil && !grammar.IsURI(id.Text) {
		r.Report(dft003, file.At(id.Offset), check.Key{id.Describe()}, "the id %s is not a URI", id.Describe()).
			Hint("a URI starts with a scheme, as urn:uuid:… does, and has no spaces")
	}
	top.require("versions", jsondoc.Array, needVersions...)
	top.require("manifest", jsondoc.Object, needManifest...)
	for _, entry := range o.Draft.Manifest() {
		if wrong := wrongTypeIn(entry.Value); wrong != nil {
			r.Report(dft003, file.At(wrong.Offset), check.Key{jsondoc.Quote(entry.Key)},
				"the manifest's entry %s is not an array of one or more paths", jsondoc.Quote(entry.Key)).
				Hint("%s", jsondoc.RetypeHint(entry.Value, jsondoc.Array)).Blocks(dft009.Code, dft010.Code)
		}
	}
}

func reportNoInventory(o check.DraftObject, r *check.Reporter) {
	fault := r.Report(dft003, o.Draft.Inventory.Place(), check.Key{"missing"},
		"the object has no %s, so its content cannot be verified", ocfl.DraftInventoryName).
		Hint("restore it from a replica").Blocks("DFT", "HIS")
	if copies := o.Draft.Copies; len(copies) > 0 {
		fault.Hint("the copy in %s does not have the later versions", copies[len(copies)-1].Folder)
	}
}

// wrongTypeIn returns the first part of a manifest's value that has the wrong type, or nil.
func wrongTypeIn(paths *jsondoc.Value) *jsondoc.Value {
	if len(paths.Items) == 0 {
		return paths
	}
	for _, path := range paths.Items {
		if !path.Is(jsondoc.String) {
			return path
		}
	}
	return nil
}

// block is a JSON object of the inventory, with the rule for the faults of its keys.
type block struct {
	name  string
	value *jsondoc.Value
	file  *ocfl.Document
	rule  *rules.Rule
	*check.Reporter
}

// require returns a key's value if it is of that kind, and reports it if not.
func (b block) require(key string, kind jsondoc.Kind, blocked ...string) *jsondoc.Value {
	switch value := b.value.Get(key); {
	case value == nil:
		shared.LookalikeKey(b.Report(b.rule, b.file.At(b.value.Offset), check.Key{b.name, key},
			"%s lacks the key %q", b.name, key), b.value, key).Blocks(blocked...)
	case !value.Is(kind):
		b.Report(b.rule, b.file.At(value.Offset), check.Key{b.name, key, value.DescribeTyped(), kind},
			"in %s, %q is %s, not %s", b.name, key, value.DescribeTyped(), kind).Blocks(blocked...)
	default:
		return value
	}
	return nil
}

func (b block) requireText(key, text string) {
	if value := b.require(key, jsondoc.String); value != nil && value.Text != text {
		b.Report(b.rule, b.file.At(value.Offset), check.Key{b.name, key, value.Describe(), text},
			"in %s, %q is %s, not %q", b.name, key, value.Describe(), text)
	}
}
