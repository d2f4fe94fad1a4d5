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
		Explanation: "The manifest gives, for each digest, an array of the files that have it. A file that is missing or has " +
			"another digest is lost or damaged content. The manifests of earlier inventories are held to this too.",
		Remedy: "Restore the file from a replica, or from the intact copy that the hint names. Do not change the manifest " +
			"to match a damaged file.",
	})
	e093 = trait.With(trait.ReadsContent, &rules.Rule{
		Code: "E093", Severity: rules.Error, Citation: fixitySection,
		Title: "A file does not match its fixity value",
		Explanation: "A fixity block records further digests of content files, often from an earlier system. If the manifest's " +
			"digest fails too, the file is damaged. If not, the value is wrong, or the file changed before it was " +
			"stored.",
		Remedy: "Restore a damaged file from a replica. Otherwise compare the file with the source of the fixity value.",
	})
)

func checkContent(o *ocfl.Object, r *check.Reporter) {
	verdicts := shared.Verdicts{Reporter: r, Content: &o.Content}
	var damaged []damage
	for _, file := range o.Content.Files {
		switch {
		case !file.Missing() && file.Problem == nil && !file.Hashed:
			reportContradiction(file, r)
		case file.Sound:
		case isVouchedFor(o, file):
			reportRefuted(&verdicts, file)
		default:
			if fault := reportFile(&verdicts, o, file, false); fault != nil {
				hintDissent(fault, file)
				damaged = append(damaged, damage{file, fault})
			}
			reportFile(&verdicts, o, file, true)
		}
	}
	hintAffected(fullestInventory(o), damaged)
}

// isVouchedFor reports whether the file meets the latest manifest that passes its own
// sidecar, or the latest of all if none does. A claim that it fails is then the thing at fault.
func isVouchedFor(o *ocfl.Object, file *ocfl.ContentFile) bool {
	var decisive *ocfl.ExpectedDigest
	for i := range file.Expected {
		claim := &file.Expected[i]
		if claim.Fixity || !claim.Checkable() {
			continue
		}
		seal := &o.SidecarCheck
		if dir := o.VersionDir(ocfl.VersionName(slash.Parent(claim.Place().Path))); dir != nil {
			seal = &dir.SidecarCheck
		}
		if !seal.Mismatches() {
			return file.Meets(claim)
		}
		decisive = cmp.Or(decisive, claim)
	}
	return decisive != nil && file.Meets(decisive)
}

func lister(claim *ocfl.ExpectedDigest) (*rules.Rule, string) {
	if claim.Fixity {
		return e093, "the fixity block"
	}
	return e092, "the manifest"
}

// reportFile gives one finding for all the manifests, or one for all the fixity blocks.
func reportFile(verdicts *shared.Verdicts, o *ocfl.Object, file *ocfl.ContentFile, fixity bool) *check.Fault {
	for i := range file.Expected {
		if claim := &file.Expected[i]; claim.Fixity == fixity {
			rule, name := lister(claim)
			if file.Missing() && claim.Place().Path != o.Current.Path {
				name += " of " + claim.Place().Path
			}
			if fault := verdicts.Claim(rule, file, claim, name); fault != nil {
				return fault
			}
		}
	}
	return nil
}

// hintDissent names an earlier manifest that agrees with a file which the latest one refuses.
func hintDissent(fault *check.Fault, file *ocfl.ContentFile) {
	for i := range file.Expected {
		if claim := &file.Expected[i]; !claim.Fixity && file.Meets(claim) {
			fault.Hint("it matches %s, so an inventory was altered too, or instead: compare them with a replica", claim.Place().Path)
			return
		}
	}
}

func reportRefuted(verdicts *shared.Verdicts, file *ocfl.ContentFile) {
	for i := range file.Expected {
		if claim := &file.Expected[i]; file.Fails(claim) {
			rule, name := lister(claim)
			verdicts.Refuted(rule, file, claim, name)
		}
	}
}

// reportContradiction finds, in a file that was not read, two claims that cannot both hold.
func reportContradiction(file *ocfl.ContentFile, r *check.Reporter) {
	for i := 1; i < len(file.Expected); i++ {
		later := &file.Expected[i]
		for _, earlier := range file.Expected[:i] {
			if earlier.Algorithm == later.Algorithm && !strings.EqualFold(earlier.Value, later.Value) && earlier.Checkable() && later.Checkable() {
				rule, name := lister(later)
				r.Report(rule, later.Place(), check.ListKey(file.Path, later.Value), "%s gives %s the %s value %s, but %s gives it %s",
					name, file.Path, later.Algorithm, later.Value, earlier.Place().Path, earlier.Value)
				break
			}
		}
	}
}
