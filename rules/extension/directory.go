package extension

import (
	"regexp"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/ext"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/shared"
)

var (
	ext002 = &rules.Rule{
		Code: "EXT002", Severity: rules.Error, Citation: conventions("Configuration Files", "configuration-files"),
		Title: "extensionName is missing, or is not the directory's name",
		Explanation: "The key extensionName in config.json must be the name of the extension's directory. If the two " +
			"differ, the file may have been copied from another extension. A local extension that ocfl-lint does not " +
			"know may leave the key out.",
		Remedy: "Set extensionName to the directory's name. If the directory has the wrong name, rename it instead.",
	}
	ext004 = &rules.Rule{
		Code: "EXT004", Severity: rules.Warning,
		Citation: conventions("Implementing Community Extensions", "implementing-community-extensions"),
		Title:    "An extension is in the wrong place: in an object instead of the root, or the reverse",
		Explanation: "Layouts and registries belong in a storage root. The mutable head and version properties " +
			"belong in an object. Clients look for them nowhere else, so a misplaced extension has no effect. " +
			"Extension 0011 is allowed in both places.",
		Remedy: "Move the directory to where it belongs, or remove it. Until then, only its config.json is checked.",
	}
	ext005 = &rules.Rule{
		Code: "EXT005", Severity: rules.Warning, Citation: initialExtension,
		Title: "The extension initial names an extension that is not there",
		Explanation: "The extension initial says which other extension is applied first. That extension must be in " +
			"the same extensions directory. If it is not, it was lost or its name is misspelt.",
		Remedy: "Restore the extension, correct the name, or remove initial.",
	}
)

const (
	nameKey  = "extensionName"
	firstKey = "extension"
)

func checkExtensionName(e *ocfl.Extension, r *check.Reporter) {
	config := e.Config.Value()
	if !config.Is(jsondoc.Object) {
		return
	}
	switch name := config.Get(nameKey); {
	case name == nil && isLocal(e):
	case name == nil:
		fault := r.Report(ext002, e.Config.At(config.Offset), check.Key{ocfl.ConfigName, nameKey, e.Name},
			"%s lacks the key %q, which must be %q", ocfl.ConfigName, nameKey, e.Name)
		if config.Get(firstKey) == nil || e.Name != ext.Initial {
			shared.LookalikeKey(fault, config, nameKey)
		}
	case !name.Is(jsondoc.String) || name.Text != e.Name:
		fault := r.Report(ext002, e.Config.At(name.Offset), check.Key{nameKey, name.Describe(), e.Name},
			"%s is %s, but the directory is named %q", nameKey, name.Describe(), e.Name)
		_, known := ext.PlacementOf(e.Name)
		if !known && e.Placement == ocfl.InRoot && e.Parent.Child(name.Text) == nil {
			fault.Blocks(shared.NeedRegistry[name.Text]...)
		}
		if isEarlyInitial(e) {
			fault.Hint("this is an old form; give that extension a directory of its own, and name it under the key %q",
				firstKey)
		}
	}
}

var registeredForm = regexp.MustCompile(`^\d{4}-`)

// isLocal reports whether an extension in a store is unknown and has no number. Its config may have any form.
func isLocal(e *ocfl.Extension) bool {
	_, known := ext.PlacementOf(e.Name)
	return !known && e.Placement != ocfl.Anywhere && !registeredForm.MatchString(e.Name)
}

// isEarlyInitial recognizes an older form, in which the directory initial held the config of the extension that is
// applied first.
func isEarlyInitial(e *ocfl.Extension) bool {
	name, named := e.Config.Value().Get(nameKey).AsString()
	return e.Name == ext.Initial && named && name != e.Name && e.Config.Value().Get(firstKey) == nil
}

func checkPlacement(e *ocfl.Extension, r *check.Reporter) {
	switch {
	case !e.Misplaced:
	case e.Placement == ocfl.InObject:
		r.Report(ext004, e.Dir.Place(), check.Key{e.Name},
			"%s is an extension of storage roots, and has no effect in an object", e.Name)
	default:
		r.Report(ext004, e.Dir.Place(), check.Key{e.Name},
			"%s is an extension of objects, and has no effect in a storage root", e.Name)
	}
}

func checkInitial(e *ocfl.Extension, r *check.Reporter) {
	first := e.Config.Value().Get(firstKey)
	if e.Name != ext.Initial || !first.Is(jsondoc.String) || first.Text == "" {
		return
	}
	if first.Text == e.Name {
		r.Report(ext003, e.Config.At(first.Offset), check.Key{e.Name},
			"%s names itself as the extension that is applied first", e.Name)
		return
	}
	if named := e.Parent.Child(first.Text); e.Parent == nil || named.IsDir() || named.IsSpecial() {
		return
	}
	var siblings []string
	for node := range e.Parent.Entries() {
		if node.IsDir() && node != e.Dir {
			siblings = append(siblings, node.Name())
		}
	}
	fault := r.Report(ext005, e.Config.At(first.Offset), check.Key{first.Describe(), e.Name},
		"%s must be applied first, but there is no such extension beside %s", first.Describe(), e.Name)
	shared.Suggest(fault, first.Text, siblings)
}
