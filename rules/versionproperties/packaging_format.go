package versionproperties

import (
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/check/trait"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/dans"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/shared"
)

var ovp013 = trait.With(trait.NeedsRegistry, &rules.Rule{
	Code: "OVP013", Severity: rules.Error, Citation: shared.DANSRule(dans.PropertyRegistry, "packagingFormat property"),
	Title: "A version names a packaging format that is not registered",
	Explanation: "If the storage root has a packaging format registry, the property packagingFormat (or " +
		"packaging-format) must be the name/version of one of its entries, such as BagIt/v1.0. Otherwise the store " +
		"does not say how to unpack that version.",
	Remedy: "Correct the value, and then update the sidecar. Or register the format.",
})

func checkPackagingFormat(e *ocfl.Extension, r *check.Reporter) {
	formats := dans.RegistriesOf(e).Formats
	if formats == nil {
		return
	}
	var guesser shared.Guesser
	for entry := range entries(e) {
		for _, key := range dans.FormatKeys {
			property := entry.Value.Member(key)
			if property == nil || hasWrongType(e, *property) {
				continue
			}
			if text, isString := property.Value.AsString(); isString && formats.Has(text) {
				continue
			}
			version, format := jsondoc.JoinKey("", entry.Key), property.Value.Describe()
			r.Report(ovp013, e.Index.At(property.Value.Offset), check.Key{version, format},
				"the packaging format of %s is %s, which the packaging format registry does not list", version, format).
				Hint("%s", formatHint(&guesser, property.Value.Text, formats.Names))
		}
	}
}

func formatHint(guesser *shared.Guesser, value string, registered []string) string {
	if nearest, found := guesser.Nearest(value, registered); found {
		return "did you mean " + jsondoc.Quote(nearest) + "?"
	}
	if len(registered) == 0 {
		return "the registry is empty"
	}
	const most = 5
	var examples []string
	for _, format := range registered[:min(len(registered), most)] {
		examples = append(examples, jsondoc.Quote(format))
	}
	return "write the name/version of a registered format, such as " + strings.Join(examples, ", ")
}
