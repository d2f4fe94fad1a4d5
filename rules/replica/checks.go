// Package replica compares the copies of a store, which shows what is wrong although each copy is valid by itself.
package replica

import (
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/copies"
	"github.com/ocfl-lint/ocfl-lint/rules"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/shared"
)

// Checks lists the checks of the family REP.
var Checks = []rules.Check{
	{Rules: []*rules.Rule{rep001}, Run: check.Copies(checkPresence)},
	{Rules: []*rules.Rule{rep002, rep003}, Run: check.Copies(checkVersions)},
	{Rules: []*rules.Rule{rep004}, Run: check.Copies(checkExtensions)},
}

var replicas = shared.OwnRule("replicas", "replicas.md")

// allowGrace lets --grace make a fault a note. Written is when the leading copy got what this one lacks.
func allowGrace(fault *check.Fault, written time.Time) {
	// Clocks differ a little. A time far in the future would otherwise extend the grace.
	const clockSkew = time.Hour
	if time.Until(written) < clockSkew {
		fault.BehindSince = written
	}
}

// firstWritten returns the earliest time at which one of the copies got the version with that index.
func firstWritten(all []*copies.State, index int) (first time.Time) {
	for _, state := range all {
		if written := state.Written[index]; !written.IsZero() && (first.IsZero() || written.Before(first)) {
			first = written
		}
	}
	return first
}
