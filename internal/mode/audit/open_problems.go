package audit

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/internal/escape"
	"github.com/ocfl-lint/ocfl-lint/internal/history"
	"github.com/ocfl-lint/ocfl-lint/internal/ledger"
	"github.com/ocfl-lint/ocfl-lint/internal/policy"
)

// reportOpenProblems gives the findings that only the ledger can give, in the order of their paths.
func (c *storeCopy) reportOpenProblems() error {
	r := c.r
	if err := r.writer.Flush(); err != nil {
		return err
	}
	overdue, err := c.overdue()
	if err != nil {
		return err
	}
	var numbers []int64
	if len(c.open) > 0 || len(overdue) > 0 {
		isOpen := func(n int64) bool { return c.open.has(n) || overdue.has(n) }
		if numbers, err = r.db.InPathOrder(c.Number, isOpen); err != nil {
			return err
		}
	}
	report := func(o *ledger.Object) error { return c.reportObject(o, overdue.has(o.Number)) }
	if err := c.each(numbers, report); err != nil {
		return err
	}
	if err := c.reportEmptyMountPoints(); err != nil {
		return err
	}
	return c.reportIfNew()
}

func (c *storeCopy) overdue() (set numberSet, err error) {
	if c.r.MaxAge == 0 || c.r.Recheck {
		return nil, nil
	}
	numbers, err := c.r.db.Overdue(c.Number, c.r.limits())
	for _, n := range numbers {
		if c.seen.has(n) {
			set.add(n)
		}
	}
	return set, err
}

func (c *storeCopy) reportObject(o *ledger.Object, overdue bool) error {
	r, n := c.r, c.nodeAt(o.Path)
	// Times are stored in whole seconds, which must not make what this run did seem old.
	isFresh := o.ReadRun == r.entry.Number || o.FirstRun == r.entry.Number && o.AgeFrom == r.started.Unix()
	subject := &history.Comparison{
		Source: ledgerSource, Remedy: remedy(cmp.Or(o.ID, o.Path)), Verified: timeOf(o.Verified),
		Gone: o.State == ledger.Gone, InFuture: o.AgeFrom > r.limits().Future,
		Overdue: overdue && !isFresh,
	}
	if !subject.Gone {
		stored, err := storedFaults(o)
		if err != nil {
			return r.db.Explain(err)
		}
		v := r.applyPolicy(n, o.ID, stored)
		if c.checked.has(o.Number) {
			v = v.carried()
		}
		v.describeIn(subject)
		if at := slices.IndexFunc(subject.Failed.Codes, r.run.Policy.IsOff); at >= 0 {
			subject.Remedy = "only a run with the flag that checks " + subject.Failed.Codes[at] + " can clear it; " +
				subject.Remedy
		}
		c.countDifferences(n, v)
	} else if err := c.countIfOthersHaveIt(n, o); err != nil {
		return err
	}
	return c.report(n, n.NewObjectBatch(o.ID), subject)
}

func (c *storeCopy) report(n engine.Node, batch *policy.Batch, subject *history.Comparison) error {
	if c.r.run.Checks.History.Run(subject, &batch.Reporter); len(batch.Faults) == 0 {
		return nil
	}
	return c.r.run.Report(n, batch)
}

func (c *storeCopy) reportEmptyMountPoints() error {
	for _, dir := range c.scan.empty {
		// A copy that is empty as a whole has been reported by the comparison of the copies.
		if c.scan.hidesObjects[dir.Key] && (dir.Key != "" || c.r.Replicas == 0) {
			batch := dir.NewBatch()
			c.r.run.Checks.NoStore.Run(check.DirWithoutStore{Empty: true, Remembered: true}, &batch.Reporter)
			if err := c.r.run.Report(dir, batch); err != nil {
				return err
			}
		}
	}
	return nil
}

// reportIfNew says that the run has started the ledger, or has met a copy that the ledger did not know.
func (c *storeCopy) reportIfNew() error {
	var subject history.Comparison
	switch {
	case c.r.formerCopy == "" && c == c.r.copies[0]:
		subject.NewLedger = true
	case c.r.formerCopy != "" && c.isNew:
		subject.NewCopy, subject.FormerCopy = c.Address, c.r.formerCopy
	}
	top := engine.Node{Start: c.start}
	return c.report(top, top.NewBatch(), &subject)
}

// remedy says what to do about an object with an open problem. Its end will be pasted into a shell.
func remedy(name string) string {
	word := escape.ShellWord(name)
	if word != name || strings.HasPrefix(name, "-") {
		word = "-- " + word
	}
	return "restore the object, and run again with --recheck; or, if it is to stay as it is, record that: " +
		"ocfl-lint ledger accept --ledger FILE --reason TEXT " + word
}
