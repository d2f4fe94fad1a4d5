package policy

import (
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
)

// Hidden returns those faults of a batch that policy hides. Unlike Apply, it has no cap.
func (p *Policy) Hidden(b *Batch) map[*check.Fault]bool {
	hidden, seen := map[*check.Fault]bool{}, map[string]int{}
	for _, fault := range b.Faults {
		finding := b.finding(fault, p.severityOf(fault), seen)
		hidden[fault] = p.hides(&finding)
	}
	return hidden
}

// Wants reports whether policy would show a fault with that code at a path in the batch's directory.
// A baseline plays no part, since it knows faults only by their fingerprints.
func (p *Policy) Wants(b *Batch, code, path string) bool {
	return p.wants(code, target.Show(b.Shown, path), b.ID)
}
