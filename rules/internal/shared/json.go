// Package shared reports the faults that several families of rules have in
// common, each under the codes of the family that calls.
package shared

import (
	"path"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/suggest"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// JSONObject reports what keeps a file from being a well-formed JSON object in
// UTF-8 with no duplicate key. A fault that leaves no object to check stops the
// given codes. It says nothing of a file that is missing or unreadable.
func JSONObject(r *check.Reporter, rule *rules.Rule, file *ocfl.Document, stops ...string) {
	if file.Doc == nil {
		return
	}
	var top jsondoc.Token
	if value := file.Value(); value != nil {
		top = value.Token
	}
	Text(r, rule, file, top, stops...)
	for _, member := range file.Doc.Duplicates {
		RepeatedKey(r, rule, file.At(member.Offset), member.Key)
	}
}

// Text is JSONObject without the duplicate keys, for a file whose outermost value is top.
func Text(r *check.Reporter, rule *rules.Rule, file *ocfl.Document, top jsondoc.Token, stops ...string) {
	name := path.Base(file.Path)
	flaws := file.Doc.Flaws()
	for i, flaw := range flaws {
		fault := r.Report(rule, file.At(flaw.Offset), "%s %s", name, flaw.Message).Hint("%s", flaw.Hint)
		if file.Doc.Malformed != nil && i == len(flaws)-1 {
			fault.Identify("syntax").Stops(stops...)
		} else {
			fault.Identify("encoding")
		}
	}
	if top.Kind != jsondoc.Absent && top.Kind != jsondoc.Object {
		r.Report(rule, file.At(top.Offset), "%s holds %s, not a JSON object", name, top.Kind).Identify("kind").Stops(stops...)
	}
}

// RepeatedKey reports a key that occurs twice in one JSON object.
func RepeatedKey(r *check.Reporter, rule *rules.Rule, at ocfl.Place, key string) *check.Fault {
	return r.Report(rule, at, "the key %q occurs twice in one JSON object", key).
		Hint("programs differ in which value they take; this check took the first")
}

// Suggest adds the nearest of the candidates as a hint, if one is near.
func Suggest(fault *check.Fault, word string, candidates []string) *check.Fault {
	if nearest, found := suggest.Nearest(word, candidates); found && nearest != word {
		fault.Hint("did you mean %q?", nearest)
	}
	return fault
}

// Lookalike adds a hint if a directory that lacks a name has one much like it.
func Lookalike(fault *check.Fault, dir *ocfl.Node, name string) *check.Fault {
	var names []string
	for node := range dir.Entries() {
		names = append(names, node.Name())
	}
	if nearest, found := suggest.Nearest(name, names); found && nearest != name && len(nearest) < len(name)+len(".md5") {
		fault.Hint("there is a %q, but the name must be %q", nearest, name)
	}
	return fault
}
