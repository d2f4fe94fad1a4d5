package main

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"

	"github.com/ocfl-lint/ocfl-lint/internal/escape"
	"github.com/ocfl-lint/ocfl-lint/internal/ledger"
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

func printStatus(p *ledgerPage, s *ledger.Status) {
	if s.Shard != "" {
		p.row("Shard", s.Shard)
	}
	p.row("Objects", withCommas(s.Objects))
	p.row("Content read", humanize.IBytes(uint64(s.Bytes)))
	p.row("Never verified", withCommas(s.NeverVerified))
	p.row("Failed", withCommas(s.Failed))
	p.row("Gone", withCommas(s.Gone))
	p.row("Overdue", withCommas(s.Overdue))
	p.row("Oldest verification", inUTC(s.OldestVerified))
	if s.NightsToCycle > 0 {
		p.row("Nights to a full cycle", withCommas(s.NightsToCycle))
	}
	printAges(p, s.Coverage)
	printProblems(p, s.Problems)
	printRuns(p, s.Runs)
}

func printAges(p *ledgerPage, c ledger.Coverage) {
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
		p.row("", english.Plural(band.MaxDays, "day", ""), withCommas(within), fmt.Sprintf("%d%%", 100*within/c.Objects))
	}
}

func printProblems(p *ledgerPage, problems []ledger.Object) {
	if len(problems) == 0 {
		return
	}
	p.heading("Problems")
	for _, o := range problems[:min(len(problems), problemsShown)] {
		p.row("", conditionOf(o), cmp.Or(o.ID, "(no id)"), o.Path)
	}
	if more := len(problems) - problemsShown; more > 0 {
		p.row("  and " + withCommas(more) + " more, which --format json lists")
	}
}

func printRuns(p *ledgerPage, runs []ledger.LoggedRun) {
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

func printHistory(p *ledgerPage, list objectList[ledger.Object]) {
	for i, o := range list.Objects {
		if i > 0 {
			p.row()
		}
		p.row("Id", cmp.Or(o.ID, "not read"))
		p.row("Path", o.Path)
		p.row("Head", cmp.Or(o.Head, "not read"))
		p.row("Condition", conditionOf(o))
		p.row("Last verified", inUTC(o.Verified))
		p.row("Verifications", withCommas(o.Verifications))
		p.heading("Events")
		for _, e := range o.Events {
			run, what := fmt.Sprint("run ", e.Run), e.Kind
			switch {
			case e.LastRun != 0:
				run, what = fmt.Sprintf("runs %d-%d", e.Run, e.LastRun), what+" by each, until "+inUTC(e.Until)
			case e.Kind == ledger.Accepted:
				run, what = "", what+" "+e.Detail
			case e.Detail != "":
				what += ": " + e.Detail
			}
			p.row("", inUTC(e.Time), run, what)
		}
	}
}

func printAccepted(p *ledgerPage, list objectList[ledger.Acceptance]) {
	for _, a := range list.Objects {
		p.row(cmp.Or(a.ID, a.Path) + ": accepted " + strings.Join(a.Accepted, " and "))
	}
}

func conditionOf(o ledger.Object) string {
	if len(o.Errors) == 0 {
		return o.Condition
	}
	return o.Condition + " (" + strings.Join(o.Errors, " ") + ")"
}

func inUTC(t time.Time) string {
	if t.IsZero() {
		return "never"
	}
	return t.Format("2006-01-02 15:04 MST")
}

func withCommas[N int | int64](n N) string { return humanize.Comma(int64(n)) }
