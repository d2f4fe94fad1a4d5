package engine

import (
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
)

// seenMessages holds the faults that an object's inventories have had so far.
// A fault that several inventories share is reported once.
type seenMessages map[message]bool

type message struct{ code, text string }

func messageOf(f *check.Fault) message { return message{f.Rule.Code, f.Message} }

// keepNew drops the faults that were seen in another inventory. It detaches the rest
// from the text of an inventory that will not stay in memory.
func (seen *seenMessages) keepNew(inv *ocfl.Inventory, faults []*check.Fault) []*check.Fault {
	if inv.Usable() { // each file that is broken as a whole is a fault of its own
		faults = slices.DeleteFunc(faults, func(f *check.Fault) bool { return (*seen)[messageOf(f)] })
	}
	for _, fault := range faults {
		if *seen == nil {
			*seen = seenMessages{}
		}
		(*seen)[messageOf(fault)] = true
		if inv.Dir != nil && inv != inv.Object.Current {
			fault.Place = fault.Place.Detached()
		}
	}
	return faults
}
