package draft

import (
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/grammar"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/suggest"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

var (
	dft001 = &rules.Rule{
		Code: "DFT001", Severity: rules.Warning, Citation: section("Basic Structure"),
		Title: "An object has the form of OCFL's early draft",
		Explanation: "It has an inventory.jsonld and no inventory.json, so no OCFL 1.x client reads it, whatever its " +
			"declaration says. It is checked by the draft's own rules.",
		Remedy: "When it passes those rules, ingest its versions in order into a new OCFL 1.1 object.",
	}
	dft002 = &rules.Rule{
		Code: "DFT002", Severity: rules.Error, Citation: section("OCFL Version declaration"),
		Title: "An early-draft object's declaration is missing, misnamed or not empty",
		Explanation: "The base directory has one file named like 0=ocfl_object_1.0, which marks it as an object. " +
			"Unlike in OCFL 1.x, that file is empty.",
		Remedy: "Leave one empty file of that name in the base directory.",
	}
	dft011 = &rules.Rule{
		Code: "DFT011", Severity: rules.Error, Citation: section("Special Characters in Identifiers"),
		Title: "An early-draft object's directory has a colon or a backslash in its name",
		Explanation: "Some file systems reserve these characters, so the object could not be copied there. The id " +
			"may have them.",
		Remedy: "Rename the directory, with hyphens in their place or with only the last part of the id.",
	}
	dft012 = &rules.Rule{
		Code: "DFT012", Severity: rules.Warning, Citation: section("Object Identity"),
		Title: "An early-draft object's directory is not named after its id",
		Explanation: "The draft requires an object's id as the name of its directory, but does not say how the id is " +
			"spelt there. So only letters and digits are compared, and the end of the id is enough.",
		Remedy: "Check that the right inventory is in this directory, and if so rename the directory.",
	}
)

func checkForm(o check.DraftObject, r *check.Reporter) {
	r.Report(dft001, o.Draft.Inventory.Place(), check.Key{},
		"the object has the form of OCFL's early draft, which no OCFL 1.x client reads")
}

const usualDeclaration = "0=" + ocfl.ObjectDeclarationPrefix + string(ocfl.Spec10)

var declarationName = regexp.MustCompile(`^0=ocfl_object_\d+\.\d+$`)

func checkDeclaration(o check.DraftObject, r *check.Reporter) {
	if len(o.Declarations) == 0 {
		r.Report(dft002, o.Top.PlaceOfMissing(usualDeclaration), check.Key{usualDeclaration},
			"the object has no declaration file such as %s", usualDeclaration)
	}
	first := slices.IndexFunc(o.Declarations,
		func(d ocfl.Declaration) bool { return declarationName.MatchString(d.Name()) })
	for i, declaration := range o.Declarations {
		switch name := declaration.Name(); {
		case first < 0:
			r.Report(dft002, declaration.Place(), check.Key{name, usualDeclaration},
				"the declaration is named %q, not like %q", name, usualDeclaration)
		case i == first && declaration.IsFile() && declaration.Size() > 0:
			fault := r.Report(dft002, declaration.Place(), check.Key{},
				"the declaration is not empty, as it must be in the early draft")
			if strings.HasPrefix(string(declaration.Text), ocfl.ObjectDeclarationPrefix) {
				fault.Hint("it has the text of OCFL 1.x; if the object was migrated, its %s is lost",
					ocfl.InventoryName)
			}
		case i != first && declarationName.MatchString(name):
			r.Report(dft002, declaration.Place(), check.Key{name, o.Declarations[first].Name()},
				"%s is a second declaration, beside %s", name, o.Declarations[first].Name())
		}
	}
}

// checkBaseName reports nothing if the directory has no name, as at the top of an archive.
func checkBaseName(o check.DraftObject, r *check.Reporter) {
	if at := strings.IndexAny(o.Name, `:\`); at >= 0 {
		r.Report(dft011, o.Top.Place(), check.Key{o.Name[at]},
			`the base directory's name contains "%c", which some file systems reserve`, o.Name[at])
	}
	if o.Name != "" && grammar.IsURI(o.ID) && !isNamedAfter(o.Name, o.ID) {
		r.Report(dft012, o.Top.Place(), check.ListKey(),
			"the base directory is named %q, which is not the id %q or the end of it", o.Name, o.ID)
	}
}

// isNamedAfter also tries both with their percent-encoding undone.
func isNamedAfter(name, id string) bool {
	plainName, _ := url.PathUnescape(name) // empty if it is not so encoded
	plainID, _ := url.PathUnescape(id)
	return isTail(name, id) || isTail(plainName, id) || isTail(plainName, plainID)
}

func isTail(name, id string) bool {
	tail := suggest.Bare(name)
	return tail != "" && strings.HasSuffix(suggest.Bare(id), tail)
}
