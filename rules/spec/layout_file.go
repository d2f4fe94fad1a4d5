package spec

import (
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/layout"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/shared"
)

var (
	e070 = &rules.Rule{
		Code: "E070", Severity: rules.Error, Citation: rootStructure,
		Title: "ocfl_layout.json is malformed",
		Explanation: "If a root has this file, it is a JSON object in UTF-8 with the strings extension and " +
			"description. Clients read it to find an object from its id.",
		Remedy: "Correct the file. Until it names a layout, the places of objects cannot be checked.",
	}
	e071 = &rules.Rule{
		Code: "E071", Severity: rules.Error, Citation: rootStructure,
		Title: "ocfl_layout.json names no registered layout",
		Explanation: "The value of extension is the registered name of a storage layout, such as " +
			"0004-hashed-n-tuple-storage-layout. A client cannot find objects by a layout that it does not know.",
		Remedy: "Use the layout's registered name. For a layout of your own, leave the file out and describe " +
			"the layout in a document in the root.",
	}
)

func checkLayoutFile(root *ocfl.Root, r *check.Reporter) {
	file := &root.LayoutFile
	shared.JSONObject(r, e070, file, e083.Code)
	top := file.Value()
	if !top.Is(jsondoc.Object) {
		return
	}
	for _, key := range []string{"extension", "description"} {
		if fault := requireString(file, key, r); fault != nil && key == "extension" {
			fault.Blocks(e083.Code)
		}
	}
	if name := top.Get("extension"); name.Is(jsondoc.String) {
		checkLayoutName(root, name, r)
	}
}

func checkLayoutName(root *ocfl.Root, name *jsondoc.Value, r *check.Reporter) {
	at, key := root.LayoutFile.At(name.Offset), check.Key{name.Describe()}
	switch {
	case !layout.Known(name.Text):
		fault := r.Report(e071, at, key,
			"%s is not the name of a registered storage layout, so the places of objects are not checked",
			name.Describe())
		shared.Suggest(fault, name.Text, layout.Names()).Blocks(e083.Code)
	case !layout.Registered(name.Text):
		fault := r.Report(e071, at, key, "%s is not the name of a registered storage layout", name.Describe())
		if root.Layout != nil {
			fault.Hint("the places of objects were still checked, by gocfl's layout %s", root.LayoutName)
		}
	case layout.Misleads(name.Text, root.LayoutName):
		r.Report(e071, at, key, "%s is not the layout of this root, which is %s", name.Describe(), root.LayoutName).
			Hint("gocfl writes the wrong name here, so other clients will not find the objects")
	}
}

func requireString(file *ocfl.Document, key string, r *check.Reporter) *check.Fault {
	switch value := file.Value().Get(key); {
	case value == nil:
		fault := r.Report(e070, file.At(file.Value().Offset), check.Key{ocfl.LayoutFileName, key},
			"%s lacks the key %q", ocfl.LayoutFileName, key)
		if key == "extension" && file.Value().Get("key") != nil {
			fault.Hint(`drafts of OCFL called it "key"; rename that`)
		}
		return fault
	case !value.Is(jsondoc.String):
		return r.Report(e070, file.At(value.Offset), check.Key{key, value.Kind},
			"%q is %s, not a string", key, value.Kind)
	default:
		return nil
	}
}
