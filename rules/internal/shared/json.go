// Package shared reports the faults that several families of rules have in
// common, under the codes that the caller gives.
package shared

import (
	"path"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// JSONObject reports a file that is not a well-formed JSON object in UTF-8, or that has a duplicate key. If no
// object can be read, the fault blocks the given codes. It reports nothing for a missing or unreadable file.
func JSONObject(r *check.Reporter, rule *rules.Rule, file *ocfl.Document, needObject ...string) {
	if file.Doc == nil {
		return
	}
	var top jsondoc.Token
	if value := file.Value(); value != nil {
		top = value.Token
	}
	Text(r, rule, file, top, needObject...)
	for _, member := range file.Doc.Duplicates {
		RepeatedKey(r, rule, file.At(member.Offset), member.Key)
	}
}

// Text is JSONObject without the duplicate keys, for a file whose outermost value is top.
func Text(r *check.Reporter, rule *rules.Rule, file *ocfl.Document, top jsondoc.Token, needObject ...string) {
	name := path.Base(file.Path)
	flaws := file.Doc.Flaws()
	for i, flaw := range flaws {
		key, blocked := check.ListKey("encoding"), []string(nil)
		if file.Doc.Malformed != nil && i == len(flaws)-1 {
			key, blocked = check.ListKey("syntax"), needObject
		}
		r.Report(rule, file.At(flaw.Offset), key, "%s %s", name, flaw.Message).Hint("%s", flaw.Hint).Blocks(blocked...)
	}
	if top.Kind != jsondoc.Absent && top.Kind != jsondoc.Object {
		r.Report(rule, file.At(top.Offset), check.ListKey("kind"), "%s holds %s, not a JSON object", name, top.Kind).
			Blocks(needObject...)
	}
}

// RepeatedKey reports a key that occurs twice in one JSON object.
func RepeatedKey(r *check.Reporter, rule *rules.Rule, at ocfl.Place, key string) *check.Fault {
	return r.Report(rule, at, check.Key{key}, "the key %q occurs twice in one JSON object", key).
		Hint("programs differ in which value they use; ocfl-lint used the first")
}

// Violation reports a way in which a file fails its schema, without the hint.
func Violation(r *check.Reporter, rule *rules.Rule, file *ocfl.Document, v jsondoc.Violation) *check.Fault {
	return r.Report(rule, file.At(v.Offset), check.ListKey(v.Path...), "%s", v.Message)
}
