package packagingformat

import (
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/dans"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/shared"
)

var (
	pfr007 = &rules.Rule{
		Code: "PFR007", Severity: rules.Error, Citation: inventorySection,
		Title: "The key of a packaging format is not the digest of its name and version",
		Explanation: "A key in the manifest is the digest of the text name/version, such as BagIt/v1.0, with no " +
			"newline after it. The algorithm is the config's packagingFormatDigestAlgorithm. Clients compute this " +
			"key to find the entry and its documentation, so they find nothing under any other key.",
		Remedy: "Rename the entry and its directory to the key in the hint. Then update the sidecar.",
	}
	pfr010 = &rules.Rule{
		Code: "PFR010", Severity: rules.Error, Citation: validation,
		Title: "A packaging format is registered twice",
		Explanation: "Objects refer to a format by its name and version, so no two entries may have the same name " +
			"and version.",
		Remedy: "Remove the second entry, or give it the intended version and key. Then update the sidecar.",
	}
)

func checkKeys(e *ocfl.Extension, r *check.Reporter) {
	entries, usable := entriesOf(e)
	if !usable {
		return
	}
	twice := func(member jsondoc.Member) {
		format, _ := dans.FormatName(member.Value)
		format, key := jsondoc.Quote(format), jsondoc.Quote(member.Key)
		r.Report(pfr010, e.Index.At(member.Offset), check.Key{format, key},
			"%s is registered more than once, here under the key %s", format, key)
	}
	algorithm := namingAlgorithm(e)
	for _, entry := range entries {
		if entry.duplicate {
			twice(entry.Member)
		} else if entry.rightKey != "" && !entry.keyIsRight() {
			key, format := jsondoc.Quote(entry.Key), entry.describe()
			r.Report(pfr007, e.Index.At(entry.Offset), check.Key{key, algorithm, format},
				"the key %s is not the %s digest of %s", key, algorithm, format).
				Hint("%s", originOfKey(entry, algorithm)).Hint("change it to %s", entry.rightKey).
				Hint(shared.FixCanDoThis)
		}
	}
	for _, member := range e.Index.Doc.Duplicates {
		if repeatsEntry(e, member) {
			twice(member)
		}
	}
}

var extraEndings = []struct{ ending, origin string }{
	{"", ""},
	{"\n", " with a newline after the version, as by echo without -n"},
	{"\r\n", " with a Windows newline after the version, as by a pipe in PowerShell"},
}

// originOfKey says how a wrong key was made, if a digest proves it.
func originOfKey(e entry, wanted digest.Algorithm) string {
	for _, algorithm := range dans.FormatAlgorithms {
		for _, extra := range extraEndings {
			switch {
			case !strings.EqualFold(e.Key, algorithm.Hex([]byte(e.format+extra.ending))):
			case algorithm == wanted:
				return "it was computed" + extra.origin
			default:
				return "it was computed with " + algorithm.String() + extra.origin + ", but " +
					dans.NamingAlgorithmKey + " is " + wanted.String()
			}
		}
	}
	return ""
}
