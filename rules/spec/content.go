package spec

import (
	"cmp"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/check/trait"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/rules"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/shared"
)

var (
	e092 = trait.With(trait.ReadsContent, &rules.Rule{
		Code: "E092", Severity: rules.Error, Citation: manifestSection,
		Title: "A file in the manifest is missing or has changed",
		Explanation: "The manifest gives, for each digest, an array of the files that have it. A file that is " +
			"missing or has another digest is lost or damaged content. The same applies to the manifests of earlier " +
			"inventories.",
		Remedy: "Restore the file from a replica, or from the intact copy that the hint names. Do not change " +
			"the manifest to match a damaged file.",
	})
	e093 = trait.With(trait.ReadsContent, &rules.Rule{
		Code: "E093", Severity: rules.Error, Citation: fixitySection,
		Title: "A file does not match its fixity value",
		Explanation: "A fixity block records further digests of content files, often from an earlier system. If the " +
			"file also fails the digest in the manifest, it is damaged. If not, the fixity value is wrong, or the " +
			"file changed before it was stored.",
		Remedy: "Restore a damaged file from a replica. Otherwise compare the file with the source of the " +
			"fixity value.",
	})
)

func checkContent(o *ocfl.Object, r *check.Reporter) {
	content := shared.ContentReporter{Reporter: r, Content: &o.Content}
	var damaged []damage
	for _, file := range o.Content.Files {
		switch {
		case !file.Missing() && file.Problem() == nil && !file.Hashed:
			reportContradiction(file, r)
		case file.Sound:
		case matchesTrustedManifest(o, file):
			reportWrongDigests(&content, file)
		default:
			if fault := reportFile(&content, o, file, false); fault != nil {
				hintMatchingManifest(fault, file)
				damaged = append(damaged, damage{file, fault})
			}
			reportFile(&content, o, file, true)
		}
	}
	hintAffected(newestInventory(o), damaged)
}

// matchesTrustedManifest reports whether the file matches the newest manifest whose inventory matches its sidecar, or
// the newest of all if none does. If so, any other digest is wrong, and not the file.
func matchesTrustedManifest(o *ocfl.Object, file *ocfl.ContentFile) bool {
	var decisive *ocfl.ExpectedDigest
	for i := range file.Expected() {
		expected := &file.Expected()[i]
		if expected.Fixity || !expected.Checkable() {
			continue
		}
		sidecarCheck := &o.SidecarCheck
		if dir := o.VersionDir(ocfl.VersionName(slash.Parent(expected.Place().Path))); dir != nil {
			sidecarCheck = &dir.SidecarCheck
		}
		if !sidecarCheck.Mismatches() {
			return file.Meets(expected)
		}
		decisive = cmp.Or(decisive, expected)
	}
	return decisive != nil && file.Meets(decisive)
}

func ruleAndSource(expected *ocfl.ExpectedDigest) (*rules.Rule, string) {
	if expected.Fixity {
		return e093, "the fixity block"
	}
	return e092, "the manifest"
}

// reportFile gives one finding for all the manifests, or one for all the fixity blocks.
func reportFile(content *shared.ContentReporter, o *ocfl.Object, file *ocfl.ContentFile, fixity bool) *check.Fault {
	for i := range file.Expected() {
		if expected := &file.Expected()[i]; expected.Fixity == fixity {
			rule, name := ruleAndSource(expected)
			if file.Missing() && expected.Place().Path != o.Current.Path {
				name += " of " + expected.Place().Path
			}
			if fault := content.File(rule, file, expected, name); fault != nil {
				return fault
			}
		}
	}
	return nil
}

// hintMatchingManifest names an earlier manifest that the file matches, although it fails the newest.
func hintMatchingManifest(fault *check.Fault, file *ocfl.ContentFile) {
	for i := range file.Expected() {
		if expected := &file.Expected()[i]; !expected.Fixity && file.Meets(expected) {
			fault.Hint("it matches %s, so one of the inventories was altered: compare them with a replica",
				expected.Place().Path)
			return
		}
	}
}

func reportWrongDigests(content *shared.ContentReporter, file *ocfl.ContentFile) {
	for i := range file.Expected() {
		if expected := &file.Expected()[i]; file.Fails(expected) {
			rule, name := ruleAndSource(expected)
			content.WrongDigest(rule, file, expected, name)
		}
	}
}

// reportContradiction reports two different digests for a file that was not read.
func reportContradiction(file *ocfl.ContentFile, r *check.Reporter) {
	for i := 1; i < len(file.Expected()); i++ {
		later := &file.Expected()[i]
		for _, earlier := range file.Expected()[:i] {
			if earlier.Algorithm == later.Algorithm && !strings.EqualFold(earlier.Value, later.Value) &&
				earlier.Checkable() && later.Checkable() {
				rule, name := ruleAndSource(later)
				r.Report(rule, later.Place(), check.ListKey(file.Path(), later.Value),
					"%s gives %s the %s value %s, but %s gives it %s",
					name, file.Path(), later.Algorithm, later.Value, earlier.Place().Path, earlier.Value)
				break
			}
		}
	}
}
