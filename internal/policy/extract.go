package policy

import (
	"fmt"
	"maps"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/config"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// Digest tells apart policies that hide or weigh findings differently, and runs
// that differ in what the caller says of them.
func (p *Policy) Digest(run string) string {
	parts := []string{run, fmt.Sprint(slices.Sorted(maps.Keys(p.unwanted)), p.config.Severity)}
	for _, glob := range p.config.Exclude {
		parts = append(parts, glob.Pattern)
	}
	for _, entry := range p.config.Ignore {
		parts = append(parts, entry.Code, entry.Object)
		if entry.Path != nil {
			parts = append(parts, entry.Path.Pattern)
		}
	}
	for _, entry := range p.baseline.entries {
		parts = append(parts, entry.fingerprint)
	}
	return fingerprint(parts...)
}

// Extract is as much of a policy as it takes to judge some faults elsewhere.
type Extract struct {
	Severity map[string]string `json:"severity,omitempty"`
	// Hidden holds fingerprints.
	Hidden []string `json:"hidden,omitempty"`
}

// Extract returns what the policy makes of each fault on a batch.
func (p *Policy) Extract(s *Batch) Extract {
	extract := Extract{Severity: map[string]string{}}
	for _, fault := range s.Faults {
		severity := p.severity(fault.Rule)
		extract.Severity[fault.Rule.Code] = string(severity)
		if finding := s.finding(fault, severity, map[string]int{}); p.hides(&finding) {
			extract.Hidden = append(extract.Hidden, finding.Fingerprint)
		}
	}
	return extract
}

// OfExtracts returns a policy that judges their faults as the original did.
func OfExtracts(extracts []Extract) *Policy {
	p := &Policy{config: &config.Config{Severity: map[string]string{}}, baseline: &baseline{byFingerprint: map[string][]*baselineEntry{}}}
	for _, extract := range extracts {
		maps.Copy(p.config.Severity, extract.Severity)
		for _, fingerprint := range extract.Hidden {
			p.baseline.add(rules.Finding{Fingerprint: fingerprint})
		}
	}
	return p
}
