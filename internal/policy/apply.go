package policy

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/catalog"
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// Result is what policy leaves of a batch.
type Result struct {
	Findings   []rules.Finding
	Suppressed int
}

// Add appends another verdict.
func (v *Result) Add(other Result) {
	v.Findings, v.Suppressed = append(v.Findings, other.Findings...), v.Suppressed+other.Suppressed
}

// Invalid reports whether a finding IsDamage.
func (v *Result) Invalid() bool { return slices.ContainsFunc(v.Findings, IsDamage) }

// Unchecked returns the first finding that says that something was not checked, or nil.
func (v *Result) Unchecked() *rules.Finding {
	if at := slices.IndexFunc(v.Findings, rules.Finding.Unchecked); at >= 0 {
		return &v.Findings[at]
	}
	return nil
}

// IsDamage reports whether a finding is an error that says more than "not checked".
func IsDamage(f rules.Finding) bool { return f.Severity == rules.Error && !f.Unchecked() }

// maxFindings is the cap for one code in one object.
const maxFindings = 1000

// Apply applies policy to a batch, and then the cap.
func (p *Policy) Apply(s *Batch) Result { return p.apply(s, func(*check.Fault, rules.Finding) {}) }

// EachShown calls visit with each finding that policy shows, without the cap, and with the fault behind it.
func (p *Policy) EachShown(s *Batch, visit func(*check.Fault, rules.Finding)) { p.apply(s, visit) }

func (p *Policy) apply(s *Batch, visit func(*check.Fault, rules.Finding)) (v Result) {
	if len(s.Faults) == 0 {
		return v
	}
	slices.SortStableFunc(s.Faults, func(a, b *check.Fault) int {
		return cmp.Or(strings.Compare(a.Place.Path, b.Place.Path), a.Place.Offset()-b.Place.Offset())
	})
	counts, seen, blockedReported := map[string]int{}, map[string]int{}, map[string]bool{}
	for _, fault := range s.Faults {
		rule := fault.Rule
		if s.Spec != "" && rule.Versions != nil && !slices.Contains(rule.Versions, string(s.Spec)) {
			continue
		}
		if fault.DroppedCode != "" && !p.wants(fault.DroppedCode, s.Shown, s.ID) {
			continue
		}
		finding := s.finding(fault, p.severityOf(fault), seen)
		hidden := p.hidesAt(finding, target.Show(s.Shown, fault.Place.Path))
		if !hidden {
			visit(fault, finding)
		}
		if hidden {
			v.Suppressed++
		} else if counts[rule.Code]++; counts[rule.Code] <= maxFindings || fault.Object != nil {
			v.Findings = append(v.Findings, located(finding, fault.Place))
		}
		if stopped := p.passedOver(fault, &finding, hidden); len(stopped) > 0 && !blockedReported[rule.Code] && p.stillWants(stopped, s.reach(fault.Place), finding.Object) {
			blockedReported[rule.Code] = true
			v.Findings = append(v.Findings, located(s.finding(blockedChecksFault(fault, p.withoutOff(stopped)), rules.Error, seen), fault.Place))
			visit(fault, v.Findings[len(v.Findings)-1])
		}
	}
	v.Findings = append(v.Findings, p.overflow(s, counts)...)
	return v
}

// overflow returns one finding for each code that went past the cap.
func (p *Policy) overflow(s *Batch, counts map[string]int) (findings []rules.Finding) {
	if s.Faults[0].Object != nil {
		return nil // each of those is in an object of its own
	}
	for _, rule := range catalog.Rules() {
		if omitted := counts[rule.Code] - maxFindings; omitted > 0 {
			fault := new(check.Reporter).Report(rule, ocfl.Place{}, check.ListKey("omitted"), "%d more findings of this code are not listed", omitted)
			finding := s.finding(fault, p.severity(rule), map[string]int{})
			finding.Omitted = omitted
			findings = append(findings, finding)
		}
	}
	return findings
}

// hidesAt also tries the finding's path beneath the store's address. In layers that is not its Path.
func (p *Policy) hidesAt(f rules.Finding, path string) bool {
	hidden := p.hides(&f)
	if f.Path != path {
		f.Path = path
		hidden = p.hides(&f) || hidden
	}
	return hidden
}
