package extension

import (
	"path"
	"regexp"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/definition"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/suggest"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

var (
	ext006 = &rules.Rule{
		Code: "EXT006", Severity: rules.Error, Citation: conventions("Headers", "headers"),
		Title: "A definition lacks a header field",
		Explanation: "A definition starts with the fields Extension Name, Authors, Minimum OCFL Version and OCFL " +
			"Community Extensions Version. It also needs either Related to, or both Obsoletes and Obsoleted by. A " +
			"local extension, whose name has no number, needs only the first three fields.",
		Remedy: `Add the field to the list under the title, as in "* **Related to:** n/a".`,
	}
	ext007 = &rules.Rule{
		Code: "EXT007", Severity: rules.Error, Citation: conventions("Layout", "layout"),
		Title: "A definition's name is malformed, too long, or not the file's name",
		Explanation: "The name becomes a directory name in every store that uses the extension. It starts with four " +
			"digits, or with NNNN until a number is assigned. Words joined by hyphens follow, up to 250 characters " +
			"in all. A local extension has no number. The definition's file has the same name, with .md added.",
		Remedy: "Use a name like NNNN-shelf-marks, both in the header and for the file.",
	}
)

func checkHeader(d *ocfl.Definition, r *check.Reporter) {
	if len(d.Header) == 0 {
		r.Report(ext006, d.Place(), check.Key{}, "the file has no header that defines an extension").
			Hint(`a definition starts with a list of fields, and the first is "* **%s:** %s"`, definition.ExtensionName,
				fileStem(d)).
			Blocks(ext007.Code)
		return
	}
	for _, label := range requiredLabels(d) {
		var fault *check.Fault
		if field, found := d.Header.Get(label); !found {
			fault = r.Report(ext006, d.At(d.Header[0].Offset), check.Key{label}, "the header lacks the field %q", label)
			hintLookalike(fault, d.Header, label)
		} else if field.Value == "" {
			fault = r.Report(ext006, d.At(field.Offset), check.Key{label}, "the header's field %q is empty", label)
		}
		if fault != nil && label == definition.ExtensionName {
			fault.Blocks(ext007.Code)
		}
	}
}

func requiredLabels(d *ocfl.Definition) []string {
	labels := []string{definition.ExtensionName, definition.Authors, definition.MinimumVersion}
	name, _ := d.Header.Get(definition.ExtensionName)
	if name.Value == "" {
		name.Value = fileStem(d)
	}
	if !numbered().MatchString(name.Value) {
		return labels
	}
	related, _ := d.Header.Get(definition.RelatedTo)
	_, obsoletes := d.Header.Get(definition.Obsoletes)
	_, obsoleted := d.Header.Get(definition.ObsoletedBy)
	if related.Value == "" && (obsoletes || obsoleted) {
		return append(labels, definition.ExtensionsVersion, definition.Obsoletes, definition.ObsoletedBy)
	}
	return append(labels, definition.ExtensionsVersion, definition.RelatedTo)
}

// hintLookalike points out a label that may be the missing one, misspelt.
func hintLookalike(fault *check.Fault, fields definition.Fields, label string) {
	if nearest, found := suggest.Nearest(label, fields.UnknownLabels()); found {
		fault.Hint("there is a field %q, but it must be %q", nearest, label)
	}
}

func fileStem(d *ocfl.Definition) string {
	return strings.TrimSuffix(path.Base(d.Path), path.Ext(d.Path))
}

const longestName = 250

var (
	// numbered matches a name that is meant to start with a number, even a malformed one.
	numbered     = pattern(`^(\d{4}|NNNN|(\d+|[Nn]{3,})([^\pL\pN]|$))`)
	properNumber = pattern(`^(\d{4}|NNNN)-`)
	properWords  = pattern(`^[\pL\pN]+(-[\pL\pN]+)*$`)
)

func checkDefinedName(d *ocfl.Definition, r *check.Reporter) {
	field, _ := d.Header.Get(definition.ExtensionName)
	name, place := field.Value, d.At(field.ValueOffset)
	switch length := utf8.RuneCountInString(name); {
	case name == "":
	case numbered().MatchString(name) && !properNumber().MatchString(name):
		r.Report(ext007, place, check.Key{jsondoc.Quote(name)},
			"the name %s does not start with four digits, or NNNN, and a hyphen", jsondoc.Quote(name))
	case !properWords().MatchString(name):
		r.Report(ext007, place, check.Key{jsondoc.Quote(name)},
			"the name %s is not words of letters and digits, joined by single hyphens", jsondoc.Quote(name))
	case length > longestName:
		r.Report(ext007, place, check.Key{length, longestName},
			"the name has %d characters, but the maximum is %d", length, longestName)
	case name != fileStem(d):
		r.Report(ext007, place, check.Key{name, path.Base(d.Path)},
			"the name is %q, but the file is named %q", name, path.Base(d.Path)).
			Hint("change the name, or rename the file to %s.md", name)
	}
}

// pattern compiles on first use, since Unicode classes would slow down every start.
func pattern(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}
