package lint

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// sheet holds the faults of one directory, with what it takes to make findings of them.
type sheet struct {
	check.Reporter
	// shown is the directory as the user would type it.
	shown string
	// anchor is a small file in it, and fallback a shown one elsewhere.
	anchor, fallback string
	// location is the directory's path in its root, which a move of the store does not change.
	location string
	// spec drops the rules of other versions, unless it is empty.
	spec     ocfl.Spec
	isObject bool
	id       string
}

// verdict is what policy leaves of a sheet.
type verdict struct {
	findings   []rules.Finding
	suppressed int
}

func (v *verdict) add(other verdict) {
	v.findings, v.suppressed = append(v.findings, other.findings...), v.suppressed+other.suppressed
}

// invalid reports whether an error says that something is damaged.
func (v *verdict) invalid() bool { return slices.ContainsFunc(v.findings, isDamage) }

func isDamage(f rules.Finding) bool { return f.Severity == rules.Error && !f.Unchecked() }

// maxFindings is the cap for one code in one object.
const maxFindings = 1000

// judge applies policy to a sheet, and then the cap.
func (p *policy) judge(s *sheet) (v verdict) {
	if len(s.Faults) == 0 {
		return v
	}
	slices.SortStableFunc(s.Faults, func(a, b *check.Fault) int {
		return cmp.Or(strings.Compare(a.Place.Path, b.Place.Path), a.Place.Offset()-b.Place.Offset())
	})
	counts, seen, stoodIn := map[string]int{}, map[string]int{}, map[string]bool{}
	for _, fault := range s.Faults {
		rule := fault.Rule.(*rules.Rule)
		if s.spec != "" && rule.Versions != nil && !slices.Contains(rule.Versions, string(s.spec)) {
			continue
		}
		finding := s.finding(fault, p.severity(rule), seen)
		hidden := p.hides(&finding)
		if hidden {
			v.suppressed++
		} else if counts[rule.Code]++; counts[rule.Code] <= maxFindings || fault.Resident != nil {
			v.findings = append(v.findings, located(finding, fault.Place))
		}
		// A fault that is shown but passes would also let unchecked things pass.
		if softened := rule.Severity == rules.Error && finding.Severity != rules.Error; (hidden || softened) &&
			!stoodIn[rule.Code] && p.wantsAny(fault.Stopped, finding.Path, finding.Object) {
			stoodIn[rule.Code] = true
			v.findings = append(v.findings, located(s.finding(standIn(fault), rules.Error, seen), fault.Place))
		}
	}
	v.findings = append(v.findings, p.overflow(s, counts)...)
	return v
}

// standIn returns the RUN005 for a hidden fault that stopped other checks.
func standIn(hidden *check.Fault) *check.Fault {
	var r check.Reporter
	return r.Report(ruleOf("RUN005"), hidden.Place, "checks that were asked for could not run, because of an %s that policy lets pass: %s", hidden.Rule, hidden.Message).
		Identify(hidden.Rule.String()).Hint("mend that, or also ignore what it stops: %s", strings.Join(hidden.Stopped, ", "))
}

// overflow returns one finding for each code that went past the cap.
func (p *policy) overflow(s *sheet, counts map[string]int) (findings []rules.Finding) {
	if s.Faults[0].Resident != nil {
		return nil // each of those is in an object of its own
	}
	for _, rule := range catalog() {
		if omitted := counts[rule.Code] - maxFindings; omitted > 0 {
			fault := new(check.Reporter).Report(rule, ocfl.Place{}, "%d more findings of this code are not listed", omitted).Identify("omitted")
			finding := s.finding(fault, p.severity(rule), map[string]int{})
			finding.Omitted = omitted
			findings = append(findings, finding)
		}
	}
	return findings
}

// finding leaves out the line, which only a finding that is shown pays for. Seen
// counts the fingerprints so far, to keep equal faults apart.
func (s *sheet) finding(fault *check.Fault, severity rules.Severity, seen map[string]int) rules.Finding {
	f := rules.Finding{
		Code: fault.Rule.String(), Severity: severity, Message: fault.Message, Hint: fault.Remark,
		Object: s.id, Path: target.Show(s.shown, fault.Place.Path), Cause: fault.Proved.Name(),
	}
	if s.isObject {
		f.ObjectPath = s.shown
	}
	if fault.Resident != nil {
		f.Object, f.ObjectPath = fault.Resident.ID, target.Show(s.shown, fault.Resident.Location)
	}
	if !fault.Place.Viewable {
		if f.Anchor = s.fallback; s.anchor != "" {
			f.Anchor = target.Show(s.shown, s.anchor)
		}
	}
	f.Fingerprint = fingerprint(f.Code, f.Object, s.location, fault.Place.Path, fault.Identity)
	if seen[f.Fingerprint]++; seen[f.Fingerprint] > 1 {
		f.Fingerprint = fingerprint(f.Fingerprint, fmt.Sprint(seen[f.Fingerprint]))
	}
	return f
}

func located(f rules.Finding, place ocfl.Place) rules.Finding {
	if spot := place.Spot(); spot != nil {
		f.Line, f.Column, f.Excerpt = spot.Line, spot.Column, rules.Excerpt{Text: spot.Text, Start: spot.Start, End: spot.End}
	}
	return f
}

// fingerprint is kept in baselines for good, so what goes into it must never change.
func fingerprint(parts ...string) string {
	sum := sha256.Sum256([]byte(strings.Join(parts, "\x00")))
	return hex.EncodeToString(sum[:16])
}

// anchorIn returns the file of a tree that best stands for all of it.
func anchorIn(tree *ocfl.Tree) (anchor string) {
	for node := range tree.Top.Entries() {
		if node.IsFile() && (anchor == "" || node.Name() == ocfl.InventoryName && node.Size() <= 16*ocfl.LargeInventory) {
			anchor = node.Path
		}
	}
	return anchor
}
