package check

import (
	"fmt"

	"github.com/ocfl-lint/ocfl-lint/internal/cause"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
)

// Reporter collects the faults that checks find in one subject.
type Reporter struct {
	Faults []*Fault
	// Dropped counts by code the faults that were past the limit.
	Dropped map[string]int

	limited       bool
	faults, bytes int // what is left
}

// Limit lets through so many more faults, with so many bytes of text, and only counts the rest.
func (r *Reporter) Limit(faults, bytes int) {
	r.limited, r.faults, r.bytes, r.Dropped = true, faults, bytes, nil
}

// Unlimit undoes Limit.
func (r *Reporter) Unlimit() { r.limited = false }

// Fault is a finding before policy, with a path relative to its subject.
type Fault struct {
	// Rule gives the code.
	Rule    fmt.Stringer
	Place   ocfl.Place
	Message string
	// Identity tells the fault from others of its code at its path.
	Identity string
	Remark   string
	Proved   cause.Cause
	// Stopped lists the codes and families that could not be checked because of it.
	Stopped []string
	// Precluded lists those that have nothing left to check because of it.
	Precluded []string
	// InPlaceOf is set on a fault that says that faults of this code were dropped.
	InPlaceOf string
	// Resident is the object concerned, in a check that is not over one object.
	Resident *ocfl.Resident
}

// Report records a fault. The message says what was found and what was expected.
//
// The arguments, but not the format, go into the fingerprint, so that wording can
// improve without upsetting baselines. Where they hold something that an
// unrelated edit would change, say what to use with Identify.
func (r *Reporter) Report(rule fmt.Stringer, at ocfl.Place, format string, args ...any) *Fault {
	if r.limited && (r.faults <= 0 || r.bytes <= 0) {
		if r.Dropped == nil {
			r.Dropped = map[string]int{}
		}
		r.Dropped[rule.String()]++
		return &Fault{}
	}
	clipAll(args)
	fault := &Fault{Rule: rule, Place: at, Message: fmt.Sprintf(format, args...), Identity: fmt.Sprintln(args...)}
	r.faults, r.bytes = r.faults-1, r.bytes-len(fault.Message)
	r.Faults = append(r.Faults, fault)
	return fault
}

// Identify replaces what the fingerprint is made from, besides the code and the path.
func (f *Fault) Identify(parts ...string) *Fault {
	clipped := make([]string, len(parts))
	for i, part := range parts {
		clipped[i] = Clip(part)
	}
	f.Identity = fmt.Sprintln(clipped)
	return f
}

// Hint adds the likely cause or the remedy, after any earlier hint. An empty one is left out.
func (f *Fault) Hint(format string, args ...any) *Fault {
	clipAll(args)
	switch hint := fmt.Sprintf(format, args...); {
	case hint == "":
	case f.Remark == "":
		f.Remark = hint
	default:
		f.Remark += "; " + hint
	}
	return f
}

// Because adds a proved cause, with its hint.
func (f *Fault) Because(c cause.Cause) *Fault {
	f.Proved = c
	return f.Hint("%s", c.Hint())
}

// Stops names the codes or families that this fault keeps from being checked. If
// policy hides the fault while one of those is wanted, RUN005 takes its place.
func (f *Fault) Stops(codes ...string) *Fault {
	f.Stopped = append(f.Stopped, codes...)
	return f
}

// Precludes is Stops for a fault that plainly says what cannot be checked, as a
// missing sidecar does. To ignore it is to accept that, so RUN005 takes its place
// only where a selection leaves it out.
func (f *Fault) Precludes(codes ...string) *Fault {
	f.Precluded = append(f.Precluded, codes...)
	return f
}

// About names the object concerned, in a check that is not over one object.
func (f *Fault) About(object ocfl.Resident) *Fault {
	f.Resident = &object
	return f
}
