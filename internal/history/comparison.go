package history

import (
	"fmt"
	"strings"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
)

// Comparison is the subject of the rules that need an earlier state of an object.
// It has what git's base or the ledger knows, beside what this run saw.
type Comparison struct {
	// Source names who knows the earlier state, as in "the ledger".
	Source string
	// Remedy says what to do about a change or a loss.
	Remedy string
	// Known and Observed are nil where there is no inventory to trust.
	Known, Observed *Record
	// Object is the one that was observed. If it is set, a finding can name a changed file.
	Object *ocfl.Object

	// Gone is true if the object is no longer in the store.
	Gone bool
	// Failed has the faults of earlier runs that this run has neither cleared nor reported again.
	// Unread has the same for what could not be checked.
	Failed, Unread OpenFaults
	// Overdue is true if the object was last read in full too long ago.
	Overdue bool
	// Verified is the time of its last good verification, or zero. InFuture says that this time has not come yet.
	Verified time.Time
	InFuture bool

	// NewLedger is true if this run started the ledger.
	NewLedger bool
	// NewCopy is the store's address, if the ledger has known it only at another one, which is FormerCopy.
	NewCopy, FormerCopy string
}

// OpenFaults sums up faults that the ledger remembers.
type OpenFaults struct {
	// Codes and Paths are sorted and have no duplicates. A path leads from the object's directory.
	Codes, Paths []string
	// Message is that of the first fault, if the ledger has it.
	Message string
	// Key tells these faults from others with the same codes.
	Key string
}

// Where names the first paths, as in " in v1/content/a.txt". It gives "" if there are none.
func (f *OpenFaults) Where() string {
	if len(f.Paths) == 0 {
		return ""
	}
	return " in " + firstFew(len(f.Paths), func(i int) string { return f.Paths[i] })
}

// firstFew lists the first of count items, and says how many more there are.
func firstFew(count int, item func(int) string) string {
	const shown = 5
	var items []string
	for i := range min(count, shown) {
		items = append(items, item(i))
	}
	if count > shown {
		return fmt.Sprintf("%s and %d more", strings.Join(items, ", "), count-shown)
	}
	return strings.Join(items, ", ")
}
