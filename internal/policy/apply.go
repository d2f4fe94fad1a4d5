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

// Add appends another result.
func (r *Result) Add(other Result) {
	r.Findings, r.Suppressed = append(r.Findings, other.Findings...), r.Suppressed+other.Suppressed
}

// Invalid reports whether any finding is damage.
func (r *Result) Invalid() bool { return slices.ContainsFunc(r.Findings, IsDamage) }

// Unchecked returns the first finding that says that something was not checked, or nil.
func (r *Result) Unchecked() *rules.Finding {
	if at := slices.IndexFunc(r.Findings, rules.Finding.Unchecked); at >= 0 {
		return &r.Findings[at]
	}
	return nil
}

// IsDamage reports whether a finding is an error that says more than "not checked".
func IsDamage(f rules.Finding) bool { return f.Severity == rules.Error && !f.Unchecked() }

// maxFindings is the cap for one code in one object.
const maxFindings = 1000

// Apply applies policy to a batch, and then the cap.
func (p *Policy) Apply(b *Batch) Result { return p.apply(b, func(*check.Fault, rules.Finding) {}) }

// EachShown calls visit with each finding that policy shows, without the cap, and with the fault behind it.
func (p *Policy) EachShown(b *Batch, visit func(*check.Fault, rules.Finding)) { p.apply(b, visit) }

func (p *Policy) apply(b *Batch, visit func(*check.Fault, rules.Finding)) (result Result) {
	if len(b.Faults) == 0 {
		return result
	}
	slices.SortStableFunc(b.Faults, func(x, y *check.Fault) int {
		return cmp.Or(strings.Compare(x.Place.Path, y.Place.Path), x.Place.Offset()-y.Place.Offset())
	})
	counts, seen, blockedReported := map[string]int{}, map[string]int{}, map[string]bool{}
	for _, fault := range b.Faults {
		if !p.concerns(b, fault) {
			continue
		}
		code, finding := fault.Rule.Code, b.finding(fault, p.severityOf(fault), seen)
		hidden := p.hidesAt(finding, target.Show(b.Shown, fault.Place.Path))
		if hidden {
			result.Suppressed++
		} else {
			visit(fault, finding)
			if counts[code]++; counts[code] <= maxFindings || fault.Object != nil {
				result.Findings = append(result.Findings, withLine(finding, fault.Place))
			}
		}

		blocked := p.silentlyBlocked(fault, &finding, hidden)
		if len(blocked) == 0 || blockedReported[code] ||
			!p.stillWants(blocked, b.blockedPath(fault.Place), finding.Object) {
			continue
		}
		blockedReported[code] = true
		instead := withLine(b.finding(blockedChecksFault(fault, p.withoutOff(blocked)), rules.Error, seen), fault.Place)
		result.Findings = append(result.Findings, instead)
		visit(fault, instead)
	}
	result.Findings = append(result.Findings, p.overflow(b, counts)...)
	return result
}

// concerns is false for a rule of another OCFL version, and for a count of dropped faults that nobody asked for.
func (p *Policy) concerns(b *Batch, fault *check.Fault) bool {
	if versions := fault.Rule.Versions; b.Spec != "" && versions != nil && !slices.Contains(versions, string(b.Spec)) {
		return false
	}
	return fault.DroppedCode == "" || p.wants(fault.DroppedCode, b.Shown, b.ID)
}

// overflow returns one finding for each code that went past the cap.
func (p *Policy) overflow(b *Batch, counts map[string]int) (findings []rules.Finding) {
	if b.Faults[0].Object != nil {
		return nil // each of those is in an object of its own
	}
	for _, rule := range catalog.Rules() {
		if omitted := counts[rule.Code] - maxFindings; omitted > 0 {
			fault := new(check.Reporter).Report(rule, ocfl.Place{}, check.ListKey("omitted"),
				"%d more findings of this code are not listed", omitted)
			finding := b.finding(fault, p.severity(rule), map[string]int{})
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
