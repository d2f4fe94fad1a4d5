package policy

import (
	"fmt"
	"maps"
	"slices"
	"sync/atomic"

	"github.com/ocfl-lint/ocfl-lint/internal/config"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// Digest returns a hash of the policy and of the caller's description of the run. Shards must agree on it.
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

// Extract is the part of a policy that concerns some faults. A shard passes it to the merge, which has no policy of
// its own, for the faults that only the merge can find.
type Extract struct {
	Severity map[string]string `json:"severity,omitempty"`
	// Hidden holds fingerprints.
	Hidden []string `json:"hidden,omitempty"`
	// Uses gives for a fingerprint the ignore and baseline entries that match it, as numbered in UnusedEntry.
	Uses map[string][]int `json:"uses,omitempty"`
}

// Extract returns what the policy would make of each fault in a batch. No entry counts as matched by that.
func (p *Policy) Extract(b *Batch) Extract {
	extract := Extract{Severity: map[string]string{}, Uses: map[string][]int{}}
	for _, fault := range b.Faults {
		severity := p.severity(fault.Rule)
		extract.Severity[fault.Rule.Code] = string(severity)
		finding := b.finding(fault, severity, map[string]int{})
		hidden, entries := p.match(&finding)
		if hidden {
			extract.Hidden = append(extract.Hidden, finding.Fingerprint)
		}
		if entries != nil {
			extract.Uses[finding.Fingerprint] = entries
		}
	}
	return extract
}

// ApplyExtracts does to a batch what the policy of the extracts would. It also returns the entries that matched.
func ApplyExtracts(b *Batch, extracts ...Extract) (result Result, used []int) {
	p := &Policy{
		config:   &config.Config{Severity: map[string]string{}},
		baseline: &baseline{byFingerprint: map[string][]*baselineEntry{}},
	}
	uses := map[string][]int{}
	for _, extract := range extracts {
		maps.Copy(p.config.Severity, extract.Severity)
		maps.Copy(uses, extract.Uses)
		for _, fingerprint := range extract.Hidden {
			p.baseline.add(rules.Finding{Fingerprint: fingerprint})
		}
	}
	p.used = make([]atomic.Bool, len(p.baseline.entries))
	for _, fault := range b.Faults {
		used = append(used, uses[b.finding(fault, "", map[string]int{}).Fingerprint]...)
	}
	return p.Apply(b), used
}
