package check

import (
	"fmt"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// Reporter collects the faults that checks find in one subject.
type Reporter struct {
	Faults []*Fault
	// Dropped counts the faults that were past the limit, by code.
	Dropped map[string]int

	limited               bool
	faultsLeft, bytesLeft int
}

// Limit keeps at most so many more faults, with so many bytes of messages. Further ones are only counted.
func (r *Reporter) Limit(faults, bytes int) {
	r.limited, r.faultsLeft, r.bytesLeft, r.Dropped = true, faults, bytes, nil
}

// Unlimit undoes Limit.
func (r *Reporter) Unlimit() { r.limited = false }

// Report records a fault. The message says what was found and what was expected.
func (r *Reporter) Report(rule *rules.Rule, at ocfl.Place, key Key, format string, args ...any) *Fault {
	if r.limited && (r.faultsLeft <= 0 || r.bytesLeft <= 0) {
		if r.Dropped == nil {
			r.Dropped = map[string]int{}
		}
		r.Dropped[rule.Code]++
		return &Fault{}
	}
	clipAll(args)
	fault := &Fault{Rule: rule, Place: at, Key: key.text(), Message: fmt.Sprintf(format, args...)}
	r.faultsLeft--
	r.bytesLeft -= len(fault.Message)
	r.Faults = append(r.Faults, fault)
	return fault
}
