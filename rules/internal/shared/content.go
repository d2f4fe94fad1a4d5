package shared

import (
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/cause"
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// ContentReporter reports listed files that are missing or altered, with the cause if the bytes show it.
type ContentReporter struct {
	Reporter *check.Reporter
	Content  *ocfl.ContentIndex

	intact map[string]string // a path that verifies, by digest
}

// Manifest reports a file that is missing or fails any of its digests. It is for a family that has only one manifest.
// Source names that, as in "the manifest".
func (c *ContentReporter) Manifest(rule *rules.Rule, file *ocfl.ContentFile, source string) *check.Fault {
	for i := range file.Expected() {
		if fault := c.File(rule, file, &file.Expected()[i], source); fault != nil {
			return fault
		}
	}
	return nil
}

// File reports a file that is missing or fails one digest, and returns nil otherwise.
func (c *ContentReporter) File(rule *rules.Rule, file *ocfl.ContentFile, expected *ocfl.ExpectedDigest,
	source string) *check.Fault {
	var fault *check.Fault
	switch {
	case file.Missing():
		fault = c.missing(rule, file, source)
	case file.Problem() != nil && file.Problem().Damage != nil:
		fault = c.Reporter.Report(rule, file.Node.Place(), check.ListKey("damaged"),
			"%s is %v", file.Path(), file.Problem().Damage)
	case file.Fails(expected):
		found := file.Sums().Hex(expected.Algorithm)
		fault = c.Reporter.Report(rule, file.Node.Place(), check.ListKey(stableDigest(file, expected)),
			"%s has changed: its %s is %s, but %s says %s",
			file.Path(), valueName(expected.Algorithm), found, source, expected.Value).Because(expected.Cause)
	default:
		return nil
	}
	if intact := c.intactCopy(file); intact != "" {
		fault.Hint("an intact copy is at %s", intact)
	}
	return fault
}

// WrongDigest reports a digest that a file fails, although the file is known to be intact.
func (c *ContentReporter) WrongDigest(rule *rules.Rule, file *ocfl.ContentFile, expected *ocfl.ExpectedDigest,
	source string) *check.Fault {
	fault := c.Reporter.Report(rule, expected.Place(), check.ListKey(file.Path(), expected.Value),
		"%s gives %s the %s %s, but the file has %s",
		source, file.Path(), valueName(expected.Algorithm), expected.Value, file.Sums().Hex(expected.Algorithm))
	if expected.Cause != cause.None && expected.Cause != cause.Emptied {
		return fault.Because(expected.Cause).
			Hint("that happened before the file was stored, because another digest of it matches")
	}
	return fault.Hint("another digest of the file matches, so the file has not changed and this value is wrong")
}

// stableDigest returns the damaged file's digest for the fingerprint. It uses the algorithm of the earliest manifest,
// so that a new version does not change it.
func stableDigest(file *ocfl.ContentFile, expected *ocfl.ExpectedDigest) string {
	algorithm := expected.Algorithm
	for i := range file.Expected() {
		if earlier := &file.Expected()[i]; !expected.Fixity && !earlier.Fixity && earlier.Checkable() {
			algorithm = earlier.Algorithm
		}
	}
	return file.Sums().Hex(algorithm)
}

func valueName(algorithm digest.Algorithm) string {
	if algorithm == digest.Size {
		return "size"
	}
	return algorithm.String() + " digest"
}

func (c *ContentReporter) missing(rule *rules.Rule, file *ocfl.ContentFile, source string) *check.Fault {
	if file.Node != nil {
		return c.Reporter.Report(rule, file.Node.Place(), check.ListKey("missing"),
			"%s is a directory, but %s lists it as a file", file.Path(), source)
	}
	fault := c.Reporter.Report(rule, ocfl.Place{Path: file.Path(), Missing: true}, check.ListKey("missing"),
		"%s is missing, although %s lists it", file.Path(), source)
	if file.Problem() == nil || file.Problem().RenamedTo == nil {
		return fault
	}
	renamed := file.Problem().RenamedTo.Path
	if cause.Fold(renamed) == cause.Fold(file.Path()) {
		fault.Hint("it was renamed to %s, which differs only in %s, as happens in copies between file systems", renamed,
			cause.Difference(renamed, file.Path()))
	} else {
		fault.Hint("it was renamed to %s, which has its digest", renamed)
	}
	return fault
}

func (c *ContentReporter) intactCopy(file *ocfl.ContentFile) string {
	if c.intact == nil {
		c.intact = map[string]string{}
		for _, other := range c.Content.Files {
			if expected := &other.Expected()[0]; expected.Algorithm.IsHash() && other.Meets(expected) &&
				c.intact[strings.ToLower(expected.Value)] == "" {
				c.intact[strings.ToLower(expected.Value)] = other.Path()
			}
		}
	}
	if other := c.intact[strings.ToLower(file.Expected()[0].Value)]; other != file.Path() {
		return other
	}
	return ""
}
