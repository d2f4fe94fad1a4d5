package shared

import (
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/cause"
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// Verdicts reports on listed files that are missing or altered, with all that
// the bytes show of the cause.
type Verdicts struct {
	Reporter *check.Reporter
	Content  *ocfl.ContentIndex

	intact map[string]string // a path that verifies, by digest
}

// Manifest reports a file that is missing or fails the claims of its manifest,
// for a family that has only one manifest. Lister names that, as in "the manifest".
func (v *Verdicts) Manifest(rule *rules.Rule, file *ocfl.ContentFile, lister string) *check.Fault {
	for i := range file.Expected {
		if fault := v.Claim(rule, file, &file.Expected[i], lister); fault != nil {
			return fault
		}
	}
	return nil
}

// Claim reports a file that is missing or fails one claim, and returns nil otherwise.
func (v *Verdicts) Claim(rule *rules.Rule, file *ocfl.ContentFile, claim *ocfl.ExpectedDigest, lister string) *check.Fault {
	var fault *check.Fault
	switch {
	case file.Missing():
		fault = v.missing(rule, file, lister)
	case file.Problem != nil && file.Problem.Damage != nil:
		fault = v.Reporter.Report(rule, file.Node.Place(), check.ListKey("damaged"), "%s is %v", file.Path, file.Problem.Damage)
	case file.Fails(claim):
		found := file.Sums.Hex(claim.Algorithm)
		fault = v.Reporter.Report(rule, file.Node.Place(), check.ListKey(lastingDigest(file, claim)), "%s has changed: its %s is %s, but %s says %s",
			file.Path, measure(claim.Algorithm), found, lister, claim.Value).Because(claim.Cause)
	default:
		return nil
	}
	if intact := v.intactCopy(file); intact != "" {
		fault.Hint("an intact copy is at %s", intact)
	}
	return fault
}

// Refuted reports a claim that is wrong, since the file is known to be as it should be.
func (v *Verdicts) Refuted(rule *rules.Rule, file *ocfl.ContentFile, claim *ocfl.ExpectedDigest, lister string) *check.Fault {
	fault := v.Reporter.Report(rule, claim.Place(), check.ListKey(file.Path, claim.Value), "%s gives %s the %s %s, but the file has %s",
		lister, file.Path, measure(claim.Algorithm), claim.Value, file.Sums.Hex(claim.Algorithm))
	if claim.Cause != cause.None && claim.Cause != cause.Emptied {
		return fault.Because(claim.Cause).Hint("that happened before the file was stored, since another digest of it matches")
	}
	return fault.Hint("another digest of the file matches, so the file is as it was stored and this value is wrong")
}

// lastingDigest tells one damage from another. It is in the algorithm of the earliest
// claim of that kind, which a new version cannot change.
func lastingDigest(file *ocfl.ContentFile, claim *ocfl.ExpectedDigest) string {
	algorithm := claim.Algorithm
	for i := range file.Expected {
		if earlier := &file.Expected[i]; !claim.Fixity && !earlier.Fixity && earlier.Checkable() {
			algorithm = earlier.Algorithm
		}
	}
	return file.Sums.Hex(algorithm)
}

func measure(algorithm digest.Algorithm) string {
	if algorithm == digest.Size {
		return "size"
	}
	return algorithm.String() + " digest"
}

func (v *Verdicts) missing(rule *rules.Rule, file *ocfl.ContentFile, lister string) *check.Fault {
	if file.Node != nil {
		return v.Reporter.Report(rule, file.Node.Place(), check.ListKey("missing"), "%s is a directory, but %s lists it as a file", file.Path, lister)
	}
	fault := v.Reporter.Report(rule, ocfl.Place{Path: file.Path, Missing: true}, check.ListKey("missing"), "%s is missing, although %s lists it", file.Path, lister)
	if file.Problem == nil || file.Problem.RenamedTo == nil {
		return fault
	}
	renamed := file.Problem.RenamedTo.Path
	if cause.Fold(renamed) == cause.Fold(file.Path) {
		fault.Hint("it was renamed to %s, which differs only in %s, as happens in copies between file systems", renamed, cause.Difference(renamed, file.Path))
	} else {
		fault.Hint("it was renamed to %s, which has its digest", renamed)
	}
	return fault
}

func (v *Verdicts) intactCopy(file *ocfl.ContentFile) string {
	if v.intact == nil {
		v.intact = map[string]string{}
		for _, other := range v.Content.Files {
			if claim := &other.Expected[0]; claim.Algorithm.IsHash() && other.Meets(claim) && v.intact[strings.ToLower(claim.Value)] == "" {
				v.intact[strings.ToLower(claim.Value)] = other.Path
			}
		}
	}
	if other := v.intact[strings.ToLower(file.Expected[0].Value)]; other != file.Path {
		return other
	}
	return ""
}
