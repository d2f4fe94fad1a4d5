package spec

import (
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/cause"
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

var (
	e003 = &rules.Rule{
		Code: "E003", Severity: rules.Error, Citation: objectDeclaration,
		Title: "An object has no declaration, or more than one",
		Explanation: "One file named 0=ocfl_object_1.1, or 0=ocfl_object_1.0, marks a directory as an object and " +
			"says which version of OCFL it follows. Without it, clients that scan a store do not find the object.",
		Remedy: "Restore the one declaration that agrees with the inventory's type. If the directory is empty, " +
			"check that the path is right and the storage is mounted.",
	}
	e004 = &rules.Rule{
		Code: "E004", Severity: rules.Error, Citation: objectDeclaration,
		Title: "An object's declaration is not named T=dvalue",
		Explanation: "The name of a declaration is a digit, an equals sign and a value. Some transfer tools drop or " +
			"escape the equals sign, and clients then no longer find the object.",
		Remedy: "Rename the file to 0=ocfl_object_ and the version.",
	}
	e005 = &rules.Rule{
		Code: "E005", Severity: rules.Error, Citation: objectDeclaration,
		Title: "An object's declaration does not start with 0=",
		Explanation: "The digit before the equals sign says what kind of tag the file is, and only 0 declares the " +
			"type of a directory.",
		Remedy: "Rename the file to 0=ocfl_object_ and the version.",
	}
	e006 = &rules.Rule{
		Code: "E006", Severity: rules.Error, Citation: objectDeclaration,
		Title: "An object's declaration names no known version",
		Explanation: "After 0= the name must be ocfl_object_1.0 or ocfl_object_1.1. With any other, a client cannot " +
			"tell which rules the object follows.",
		Remedy: "Rename the file. If it declares a later version of OCFL, use a validator that knows that " +
			"version.",
	}
	e007 = &rules.Rule{
		Code: "E007", Severity: rules.Error, Citation: objectDeclaration,
		Title:       "An object's declaration has the wrong content",
		Explanation: "The file repeats the part of its name after 0=, followed by one line feed and nothing else.",
		Remedy:      "Write it again, for example with: printf 'ocfl_object_1.1\\n' > 0=ocfl_object_1.1",
	}
	e069 = &rules.Rule{
		Code: "E069", Severity: rules.Error, Citation: rootStructure,
		Title: "A storage root has no declaration",
		Explanation: "A file named 0=ocfl_1.1, or 0=ocfl_1.0, marks a directory as a storage root. Clients refuse to " +
			"open a root without it.",
		Remedy: "Restore it, for example with: printf 'ocfl_1.1\\n' > 0=ocfl_1.1",
	}
	e076 = &rules.Rule{
		Code: "E076", Severity: rules.Error, Citation: rootDeclaration,
		Title: "A storage root has more than one declaration",
		Explanation: "A root follows one version of OCFL. Two declarations usually mean that an upgrade did not " +
			"finish.",
		Remedy: "Keep the declaration of the version that the root now follows, and remove the other.",
	}
	e077 = &rules.Rule{
		Code: "E077", Severity: rules.Error, Citation: rootDeclaration,
		Title: "A root's declaration is not named T=dvalue",
		Explanation: "The name of a declaration is a digit, an equals sign and a value. Some transfer tools drop or " +
			"escape the equals sign.",
		Remedy: "Rename the file to 0=ocfl_ and the version.",
	}
	e078 = &rules.Rule{
		Code: "E078", Severity: rules.Error, Citation: rootDeclaration,
		Title: "A root's declaration does not start with 0=",
		Explanation: "The digit before the equals sign says what kind of tag the file is, and only 0 declares the " +
			"type of a directory.",
		Remedy: "Rename the file to 0=ocfl_ and the version.",
	}
	e079 = &rules.Rule{
		Code: "E079", Severity: rules.Error, Citation: rootDeclaration,
		Title: "A root's declaration names no known version",
		Explanation: "After 0= the name must be ocfl_1.0 or ocfl_1.1. With any other, a client cannot tell which " +
			"rules the root follows.",
		Remedy: "Rename the file. If it declares a later version of OCFL, use a validator that knows that " +
			"version.",
	}
	e080 = &rules.Rule{
		Code: "E080", Severity: rules.Error, Citation: rootDeclaration,
		Title:       "A root's declaration has the wrong content",
		Explanation: "The file repeats the part of its name after 0=, followed by one line feed and nothing else.",
		Remedy:      "Write it again, for example with: printf 'ocfl_1.1\\n' > 0=ocfl_1.1",
	}
)

func checkObjectDeclaration(o *ocfl.Object, r *check.Reporter) {
	declarationRules{"object", ocfl.ObjectDeclarationPrefix, e003, e003, e004, e005, e006, e007}.check(&o.Top,
		o.Declarations, o.Spec, r)
}

func checkRootDeclaration(root *ocfl.Root, r *check.Reporter) {
	declarationRules{"storage root", ocfl.RootDeclarationPrefix, e069, e076, e077, e078, e079, e080}.check(&root.Top,
		root.Declarations, root.Spec, r)
}

// declarationRules lets objects and roots share one check under their own codes.
type declarationRules struct {
	subject, prefix                          string
	missing, several, form, tag, value, text *rules.Rule
}

func (d declarationRules) check(top *ocfl.Node, declarations []ocfl.Declaration, spec ocfl.Spec, r *check.Reporter) {
	correct := "0=" + d.prefix + string(spec)
	declared := slices.ContainsFunc(declarations, func(d ocfl.Declaration) bool { return d.Spec != "" })
	if !declared {
		fault := r.Report(d.missing, top.PlaceOfMissing(correct), check.ListKey(),
			"the %s has no declaration file %s", d.subject, correct)
		if d.missing == e069 && len(declarations) == 0 && !slices.ContainsFunc(top.Children(), isBranch) {
			fault.Hint("it contains no objects either; is the path right, and the storage mounted?").
				Blocks(allOfAStore...)
		}
	}
	for _, declaration := range declarations {
		switch {
		case declaration.Spec == spec:
			d.checkText(declaration, r)
		case !declared:
			d.reportName(declaration, correct, r)
		case isSecondDeclaration(declaration):
			r.Report(d.several, declaration.Place(), check.ListKey(),
				"%s is a second declaration, beside %s", declaration.Name(), correct)
		}
	}
}

func isBranch(n ocfl.Node) bool { return n.IsDir() && cause.OfStray(n.Path) == "" }

// isSecondDeclaration is false for a file that only resembles a declaration.
func isSecondDeclaration(declaration ocfl.Declaration) bool {
	return strings.HasPrefix(declaration.Name(), "0=ocfl")
}

func (d declarationRules) reportName(declaration ocfl.Declaration, correct string, r *check.Reporter) {
	rule := d.value
	if tag, _, found := strings.Cut(declaration.Name(), "="); !found {
		rule = d.form
	} else if tag != "0" {
		rule = d.tag
	}
	r.Report(rule, declaration.Place(), check.ListKey(),
		"the declaration is named %q, not %q", declaration.Name(), correct)
}

func (d declarationRules) checkText(declaration ocfl.Declaration, r *check.Reporter) {
	expected := d.prefix + string(declaration.Spec) + "\n"
	if found := string(declaration.Text); declaration.Read && found != expected {
		r.Report(d.text, declaration.Place(), check.Key{jsondoc.Token{Kind: jsondoc.String, Text: found}.Describe(),
			expected}, "the declaration contains %s, not %q",
			jsondoc.Token{Kind: jsondoc.String, Text: found}.Describe(),
			expected).
			Because(cause.OfText(declaration.Text, expected))
	}
}
