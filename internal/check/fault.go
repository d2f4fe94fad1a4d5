package check

import (
	"fmt"
	"strings"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/cause"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// Fault is a finding before policy is applied. Its path is relative to its subject.
type Fault struct {
	Rule  *rules.Rule
	Place ocfl.Place
	// Key is the fault's [Key], as text.
	Key      string
	Message  string
	HintText string
	// Cause is set where the bytes prove one.
	Cause cause.Cause
	// Blocked and BlockedUnlessIgnored list the codes and families that could not be checked because
	// of this fault. See [Fault.Blocks] and [Fault.BlocksUnlessIgnored].
	Blocked, BlockedUnlessIgnored []string
	// BehindSince is set if replication may still end the fault. It is when another copy got what this one lacks.
	BehindSince time.Time
	// DroppedCode is set on a fault that says that too many faults had this code, and some were dropped.
	DroppedCode string
	// Object is the object concerned, in a check that runs on many objects at once.
	Object *ocfl.ObjectRef
}

// Hint adds the likely cause or the remedy, after any earlier hint. An empty one is left out.
func (f *Fault) Hint(format string, args ...any) *Fault {
	clipAll(args)
	switch hint := fmt.Sprintf(format, args...); {
	case hint == "":
	case f.HintText == "":
		f.HintText = hint
	case strings.HasSuffix(f.HintText, "?"):
		f.HintText += " " + hint
	default:
		f.HintText += "; " + hint
	}
	return f
}

// Because adds a proved cause, with its hint.
func (f *Fault) Because(c cause.Cause) *Fault {
	f.Cause = c
	return f.Hint("%s", c.Hint())
}

// Blocks names the codes or families that cannot be checked because of this fault. If policy hides
// the fault but still asks for one of them, RUN005 is reported instead, so that the run does not pass.
func (f *Fault) Blocks(codes ...string) *Fault {
	f.Blocked = append(f.Blocked, codes...)
	return f
}

// BlocksUnlessIgnored is Blocks for a fault that makes clear what cannot be checked, such as a missing
// sidecar. A user who ignores the fault accepts that. So RUN005 is reported only if a selection hides it.
func (f *Fault) BlocksUnlessIgnored(codes ...string) *Fault {
	f.BlockedUnlessIgnored = append(f.BlockedUnlessIgnored, codes...)
	return f
}

// InObject names the object concerned, in a check that runs on many objects at once.
func (f *Fault) InObject(object ocfl.ObjectRef) *Fault {
	f.Object = &object
	return f
}
