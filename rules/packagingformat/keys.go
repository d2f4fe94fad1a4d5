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
		Explanation: "A key in the manifest is the digest of name/version, such as BagIt/v1.0, in the config's " +
			"packagingFormatDigestAlgorithm and with no newline after it. A client that computes the key finds " +
			"neither the entry nor the documentation under any other.",
		Remedy: "Give the entry and its directory the key that the hint names, and write the sidecar anew.",
	}
	pfr010 = &rules.Rule{
		Code: "PFR010", Severity: rules.Error, Citation: validation,
		Title:       "A packaging format is registered twice",
		Explanation: "Objects name a format by its name and version, so no two entries may have the same pair.",
		Remedy: "Remove the second entry, or give it the version and the key that were meant. Then write the " +
			"sidecar anew.",
	}
)

func checkKeys(e *ocfl.Extension, r *check.Reporter) {
	entries, usable := entriesOf(e)
	if !usable {
		return
	}
	twice := func(member jsondoc.Member) {
		format, _ := dans.FormatName(member.Value)
		r.Report(pfr010, e.Index.At(member.Offset), check.Key{jsondoc.Quote(format), jsondoc.Quote(member.Key)}, "%s is registered more than once, here under the key %s", jsondoc.Quote(format), jsondoc.Quote(member.Key))
	}
	algorithm := namingAlgorithm(e)
	for _, entry := range entries {
		if entry.duplicate {
			twice(entry.Member)
		} else if entry.rightKey != "" && !entry.keyIsRight() {
			r.Report(pfr007, e.Index.At(entry.Offset), check.Key{jsondoc.Quote(entry.Key), algorithm, entry.describe()}, "the key %s is not the %s digest of %s", jsondoc.Quote(entry.Key), algorithm, entry.describe()).
				Hint("change it to %s", entry.rightKey).Hint("%s", originOfKey(entry, algorithm)).Hint(shared.FixCanDoThis)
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
	{"\n", " with a newline after the version, as echo without -n gives"},
	{"\r\n", " with a Windows newline after the version, as a pipe in PowerShell gives"},
}

// originOfKey says how a wrong key was made, if a digest proves it.
func originOfKey(e entry, wanted digest.Algorithm) string {
	for _, algorithm := range dans.FormatAlgorithms {
		for _, extra := range extraEndings {
			switch {
			case !strings.EqualFold(e.Key, algorithm.Hex([]byte(e.format+extra.ending))):
			case algorithm == wanted:
				return "this one was made" + extra.origin
			default:
				return "this one was made in " + algorithm.String() + extra.origin + ", but " + dans.NamingAlgorithmKey + " is " + wanted.String()
			}
		}
	}
	return ""
}
