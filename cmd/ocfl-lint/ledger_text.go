package main

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"

	"github.com/ocfl-lint/ocfl-lint/internal/escape"
	"github.com/ocfl-lint/ocfl-lint/internal/mode/audit"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
)

// The text of a status shows this many; its JSON has all.
const (
	problemsShown = 50
	runsShown     = 10
)

// ledgerPage writes rows of cells in columns. A row of one cell ends a table.
type ledgerPage struct {
	out   *bufio.Writer
	table *tabwriter.Writer
}

func newLedgerPage(w io.Writer) *ledgerPage {
	out := bufio.NewWriter(w)
	return &ledgerPage{out, tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)}
}

func (p *ledgerPage) row(cells ...string) {
	for i, cell := range cells {
		cells[i] = escape.Text(cell)
	}
	fmt.Fprintln(p.table, strings.TrimRight(strings.Join(cells, "\t"), "\t"))
}

func (p *ledgerPage) heading(text string) {
	p.row()
	p.row(text)
}

func (p *ledgerPage) flush() error { return cmp.Or(p.table.Flush(), p.out.Flush()) }

func printStatus(p *ledgerPage, s *audit.Status) {
	if s.Shard != "" {
		p.row("Shard", s.Shard)
	}
	p.row("Objects", withCommas(s.Objects))
	for _, c := range conditionsOf(&s.Coverage) {
		p.row("  "+c.name, withCommas(c.objects))
	}
	p.row("Gone", withCommas(s.Gone))
	p.row("Duplicate ids", withCommas(s.DuplicateIDs))
	p.row("Content read", humanize.IBytes(uint64(s.Bytes)))
	p.row("Never verified", withCommas(s.NeverVerified))
	p.row("Overdue", withCommas(s.Overdue))
	p.row("Oldest verification", inUTC(s.OldestVerified))
	if s.NightsToCycle > 0 {
		p.row("Nights to a full cycle", withCommas(s.NightsToCycle))
	}
	printAges(p, s.Coverage)
	printCopies(p, s.Copies)
	printProblems(p, s.Problems, len(s.Copies) > 1)
	printDuplicates(p, s.Duplicates)
	printRuns(p, s.Runs)
}

type conditionCount struct {
	name    string
	objects int
}

func conditionsOf(c *audit.Coverage) []conditionCount {
	return []conditionCount{
		{"Verified", c.Verified}, {"Unverified", c.Unverified}, {"Waived", c.Waived}, {"Failed", c.Failed},
		{"Unread", c.Unread},
	}
}

func printCopies(p *ledgerPage, copies []audit.CopyStatus) {
	if len(copies) < 2 {
		return
	}
	p.heading("Copies (the rest of this page is about those of the latest run)")
	p.row("", "last run", "verified", "unverified", "waived", "failed", "unread", "gone", "address")
	for i := range copies {
		cells := []string{"", fmt.Sprint(copies[i].LastRun)}
		for _, c := range conditionsOf(&copies[i].Coverage) {
			cells = append(cells, withCommas(c.objects))
		}
		p.row(append(cells, withCommas(copies[i].Gone), copies[i].Address)...)
	}
}

func printDuplicates(p *ledgerPage, duplicates []audit.Duplicate) {
	printFirst(p, "Duplicate ids", duplicates, func(d *audit.Duplicate) {
		p.row("", d.ID, strings.Join(d.Paths, ", "))
	})
}

// printFirst prints the first items of a list, if it has any.
func printFirst[T any](p *ledgerPage, heading string, items []T, printItem func(*T)) {
	if len(items) == 0 {
		return
	}
	p.heading(heading)
	for i := range min(len(items), problemsShown) {
		printItem(&items[i])
	}
	if more := len(items) - problemsShown; more > 0 {
		p.row("  and " + withCommas(more) + " more, which --format json lists")
	}
}

func printAges(p *ledgerPage, c audit.Coverage) {
	if c.NeverVerified == c.Objects {
		return
	}
	p.heading("Verified within")
	within := 0
	for _, band := range c.Ages {
		if band.MaxDays == 0 || within == c.Objects-c.NeverVerified {
			break
		}
		within += band.Objects
		// Rounded down, so that 100% means all.
		p.row("", english.Plural(band.MaxDays, "day", ""), withCommas(within),
			fmt.Sprintf("%d%%", 100*within/c.Objects))
	}
}

func printProblems(p *ledgerPage, problems []audit.Object, withCopy bool) {
	printFirst(p, "Problems", problems, func(o *audit.Object) {
		path := o.Path
		if withCopy {
			path = target.Show(o.Copy, o.Path)
		}
		p.row("", conditionOf(*o), cmp.Or(o.ID, "(no id)"), path, filesOf(o.Faults))
	})
}

// filesOf names the first file that has a fault, and counts the others.
func filesOf(faults []audit.Fault) string {
	var files []string
	for _, f := range faults {
		if f.File != "" {
			files = append(files, f.File)
		}
	}
	slices.Sort(files)
	if files = slices.Compact(files); len(files) > 1 {
		return fmt.Sprintf("%s and %d more", files[0], len(files)-1)
	}
	return strings.Join(files, "")
}

func printRuns(p *ledgerPage, runs []audit.LoggedRun) {
	if len(runs) == 0 {
		return
	}
	p.heading("Latest runs")
	p.row("", "run", "started", "took", "checked", "failed", "deferred", "read", "result")
	for _, r := range runs[max(0, len(runs)-runsShown):] {
		read := humanize.IBytes(uint64(r.Bytes))
		if r.NoFixity {
			read = "no fixity"
		}
		p.row("", fmt.Sprint(r.Run), inUTC(r.Started), r.Ended.Sub(r.Started).String(),
			withCommas(r.Checked), withCommas(r.Failed), withCommas(r.Deferred), read, r.Result)
	}
}

func printHistory(p *ledgerPage, list objectList[audit.Object]) {
	for i, o := range list.Objects {
		if i > 0 {
			p.row()
		}
		p.row("Id", cmp.Or(o.ID, "not read"))
		p.row("Copy", o.Copy)
		p.row("Path", o.Path)
		p.row("Head", cmp.Or(o.Head, "not read"))
		p.row("Condition", conditionOf(o))
		p.row("Last verified", inUTC(o.Verified))
		p.row("Verifications", withCommas(o.Verifications))
		printFirst(p, "Faults", o.Faults, func(f *audit.Fault) { p.row("", f.Code, f.File, f.Message) })
		p.heading("Events")
		for _, e := range o.Events {
			run, what := fmt.Sprint("run ", e.Run), e.Kind
			switch {
			case e.LastRun != 0:
				run, what = fmt.Sprintf("runs %d-%d", e.Run, e.LastRun), what+" by each, until "+inUTC(e.Until)
			case e.Kind == audit.EventAccepted:
				run, what = "", what+" "+e.Detail
			case e.Detail != "":
				what += ": " + e.Detail
			}
			p.row("", inUTC(e.Time), run, what)
		}
	}
}

func printAccepted(p *ledgerPage, list objectList[audit.Acceptance]) {
	for _, a := range list.Objects {
		name := cmp.Or(a.ID, a.Path)
		if slices.ContainsFunc(list.Objects, func(other audit.Acceptance) bool { return other.Copy != a.Copy }) {
			name += " in " + a.Copy
		}
		p.row(name + ": accepted " + strings.Join(a.Accepted, " and ") + "; this settles " +
			strings.Join(a.Codes, ", "))
	}
}

func conditionOf(o audit.Object) string {
	if len(o.Errors) == 0 {
		return string(o.Condition)
	}
	return string(o.Condition) + " (" + strings.Join(o.Errors, " ") + ")"
}

func inUTC(t time.Time) string {
	if t.IsZero() {
		return "never"
	}
	return t.Format("2006-01-02 15:04 MST")
}

func withCommas[N int | int64](n N) string { return humanize.Comma(int64(n)) }
