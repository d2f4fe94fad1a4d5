package lint

import (
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// WithStorage puts wrap around the top of each volume that the run opens.
func (o Options) WithStorage(wrap func(store.Dir) store.Dir) Options {
	o.wrapStorage = wrap
	return o
}

// WithChecks adds checks to the run.
func (o Options) WithChecks(checks ...rules.Check) Options {
	o.extraChecks = checks
	return o
}
