package shared

import (
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/dans"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
)

// NeedPropertyRegistry lists the codes that a property registry stops if it cannot be used.
var NeedPropertyRegistry = []string{"OVP010", "OVP011", "OVP012", "OVP014"}

// NeedRegistry lists the codes that a directory stops if it should be the registry of that name.
var NeedRegistry = map[string][]string{
	dans.PropertyRegistry:        NeedPropertyRegistry,
	dans.PackagingFormatRegistry: {"OVP013"},
}

// OnExtension runs a check on the directories of one extension, where they belong.
func OnExtension(name string, run check.Extension) check.Extension {
	return func(e *ocfl.Extension, r *check.Reporter) {
		if e.Name == name && !e.Misplaced {
			run(e, r)
		}
	}
}

// AboutExtensionName reports whether a violation in a config.json is one that EXT002 covers.
func AboutExtensionName(v jsondoc.Violation) bool {
	const key = "extensionName"
	return len(v.Path) == 1 && (v.Path[0] == key || v.Kind == jsondoc.UnknownKey && v.Nearest == key)
}
