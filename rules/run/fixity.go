package run

import (
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/shared"
)

var (
	run006 = &rules.Rule{
		Code: "RUN006", Severity: rules.Note,
		Citation: rules.Citation{Text: "OCFL 1.1, section 3.4", URL: "https://ocfl.io/1.1/spec/#digests"},
		Title:    "A fixity algorithm is unknown",
		Explanation: "Neither the specification nor extension 0009 defines this algorithm, so its values were not " +
			"checked. The files are still verified against the manifest.",
		Remedy: "If the name is misspelt, correct it. Names are in lower case, such as sha256.",
	}
)

func checkFixityAlgorithms(inv *ocfl.Inventory, r *check.Reporter) {
	for _, fixity := range inv.Fixity {
		if fixity.Algorithm != digest.Unknown {
			continue
		}
		var known []string
		for algorithm := digest.SHA512; algorithm <= digest.Size; algorithm++ {
			known = append(known, algorithm.String())
		}
		fault := r.Report(run006, inv.At(fixity.Name.Offset), check.Key{fixity.Name.Describe()},
			"the fixity algorithm %s is unknown, so its values were not checked", fixity.Name.Describe())
		shared.Suggest(fault, fixity.Name.Text, known)
	}
}
