package extension

import (
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/ext"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/dans"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/layout"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/schemaregistry"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/shared"
)

var (
	ext001 = &rules.Rule{
		Code: "EXT001", Severity: rules.Error, Citation: conventions("Configuration Files", "configuration-files"),
		Title: "An extension's config.json is not a well-formed JSON object",
		Explanation: "An extension keeps its parameters in config.json. That file is one JSON object in UTF-8, with " +
			"no repeated key. A client that cannot read the config of a storage layout cannot find any object.",
		Remedy: "Correct the file, or restore it from a replica. Until then, the checks that need this file do not " +
			"run.",
	}
	ext003 = &rules.Rule{
		Code: "EXT003", Severity: rules.Error, Citation: conventions("Parameters", "parameters"),
		Title: "A parameter of a registered extension is missing or breaks its constraints",
		Explanation: "An extension's definition gives each parameter a type and constraints. A parameter with no " +
			"default must be set. A client may refuse the whole storage root if the parameters of its layout are " +
			"wrong.",
		Remedy: "Set the value that the store was written with. For a layout, work it out from the paths of the " +
			"existing objects. With any other value, clients would look for every object in the wrong place.",
	}
)

// needLayout is the rule that cannot be checked without the layout.
const needLayout = "E083"

// needConfig lists what cannot be checked without each extension's config.
var needConfig = map[string][]string{
	ext.Initial:                  {ext003.Code, ext005.Code},
	schemaregistry.Name:          {ext003.Code, "SCH003"},
	dans.PropertyRegistry:        append([]string{"PRR"}, shared.NeedPropertyRegistry...),
	dans.PackagingFormatRegistry: {"PFR002", "PFR007"},
}

// checkRootConfigs runs on the root, because only the root knows which layout is in use.
func checkRootConfigs(root *ocfl.Root, r *check.Reporter) {
	for _, e := range root.Extensions {
		if e.Name == root.LayoutName && root.Layout == nil && layout.Known(e.Name) {
			checkConfig(e, r, needLayout)
		} else {
			checkConfig(e, r)
		}
	}
	if root.LayoutHasNoDirectory {
		absent := &ocfl.Document{Path: ocfl.ExtensionsName + "/" + root.LayoutName + "/" + ocfl.ConfigName}
		checkLayoutParameters(root.LayoutName, absent, r, needLayout)
	}
}

func checkConfigOutsideRoot(e *ocfl.Extension, r *check.Reporter) {
	if e.Placement != ocfl.InRoot {
		checkConfig(e, r)
	}
}

// checkConfig also takes the codes that a broken layout blocks, if the root uses this layout.
func checkConfig(e *ocfl.Extension, r *check.Reporter, alsoBlocked ...string) {
	if e.Misplaced {
		shared.JSONObject(r, ext001, &e.Config)
		return
	}
	blocked := needConfig[e.Name]
	if layout.Known(e.Name) {
		blocked = slices.Concat([]string{ext003.Code}, alsoBlocked)
		if e.Config.Node.IsDir() {
			r.Report(ext001, e.Config.Place(), check.Key{ocfl.ConfigName},
				"%s is a directory, so the layout's defaults apply", ocfl.ConfigName)
		}
	}
	shared.JSONObject(r, ext001, &e.Config, blocked...)
	if e.Config.Missing() || e.Config.Value() != nil {
		checkLayoutParameters(e.Name, &e.Config, r, alsoBlocked...)
	}
	switch e.Name {
	case ext.Initial:
		checkInitialParameter(e, r)
	case schemaregistry.Name:
		checkSchemaRegistryParameters(&e.Config, r)
	}
}

func checkLayoutParameters(name string, config *ocfl.Document, r *check.Reporter, blocked ...string) {
	_, faults := layout.New(name, config.Value())
	for _, fault := range faults {
		r.Report(ext003, config.At(fault.Offset), check.ListKey(fault.Parameter), "%s", fault.Message).
			Hint("%s", fault.Hint).Blocks(blocked...)
	}
}

var (
	initialSchema        = jsondoc.EmbeddedSchema(ext.Initial + ".schema.json")
	schemaRegistrySchema = jsondoc.EmbeddedSchema(schemaregistry.Name + ".schema.json")
)

func checkInitialParameter(e *ocfl.Extension, r *check.Reporter) {
	switch {
	case e.Config.Missing():
		r.Report(ext003, e.Config.Place(), check.Key{e.Name, ocfl.ConfigName},
			"%s has no %s to name the extension that is applied first", e.Name, ocfl.ConfigName)
	case e.Config.Value().Is(jsondoc.Object) && !isEarlyInitial(e):
		for _, v := range initialSchema().Validate(e.Config.Value()) {
			reportViolation(&e.Config, v, r)
		}
	}
}

func checkSchemaRegistryParameters(config *ocfl.Document, r *check.Reporter) {
	if !config.Value().Is(jsondoc.Object) {
		return
	}
	for _, v := range schemaRegistrySchema().Validate(config.Value()) {
		if fault := reportViolation(config, v, r); v.Path[0] == schemaregistry.IdentifierAlgorithmKey {
			fault.Blocks("SCH003")
		}
	}
}

func reportViolation(config *ocfl.Document, v jsondoc.Violation, r *check.Reporter) *check.Fault {
	return shared.Violation(r, ext003, config, v).Hint("%s", v.Hint)
}
