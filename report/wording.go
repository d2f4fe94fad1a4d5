package report

import (
	"fmt"
	"strings"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/ocfl-lint/ocfl-lint/internal/escape"
)

// tone says whether something is good or bad news. It chooses colours and icons.
type tone string

const (
	neutral  tone = ""
	good     tone = "good"
	doubtful tone = "doubtful"
	bad      tone = "bad"
)

// outcome gives the outcome in a few words. Only a run that checked all it was
// asked to, content included, and found no error has a good tone.
func (s Summary) outcome() (string, tone) {
	switch {
	case s.Aborted != "":
		return "Stopped by an error", bad
	case s.Failed && s.unfinished():
		return "Failed, and incomplete", bad
	case s.Failed:
		return "Failed", bad
	case s.Interrupted:
		return "Interrupted", doubtful
	case s.unfinished():
		return "Incomplete", doubtful
	case s.Errors > 0:
		return "Errors found", bad
	case s.Ledger.openProblems() != "":
		return "Passed, but with open problems", doubtful
	case len(s.HistoryGaps) > 0:
		return "No errors, but history not compared", doubtful
	case s.NoFixity || s.FilesVerified == 0:
		return "No errors, but no content verified", doubtful
	case s.Warnings > 0:
		return "Passed, with warnings", good
	}
	return "Passed", good
}

func (s Summary) unfinished() bool { return !s.Complete || s.Interrupted || s.Aborted != "" }

// nothingToReport reports whether a quiet run prints nothing.
func (s Summary) nothingToReport() bool {
	return !s.Failed && s.Errors == 0 && s.caveats() == nil
}

// totals is the sentence that counts objects and findings.
func (s Summary) totals() string {
	objects := count(s.Objects, "object") + ", " + number(s.InvalidObjects) + " invalid"
	storeHasProblems := s.Ledger.openProblems() != "" || s.Ledger != nil && s.Errors > 0
	if s.InvalidObjects == 0 && (storeHasProblems || s.Aborted != "") {
		objects = count(s.Objects, "object") + " checked in this run" // "0 invalid" would read as good news
	}
	totals := objects + ": " + count(s.Errors, "error") + ", " + count(s.Warnings, "warning")
	if s.Notes > 0 {
		totals += ", " + count(s.Notes, "note")
	}
	if s.Suppressed > 0 {
		totals += ", " + number(s.Suppressed) + " suppressed"
	}
	return totals + "."
}

// work is the sentence that says how much content was read.
func (s Summary) work() string {
	work, took := "Verified no content", ", and took "
	if s.FilesVerified > 0 {
		work = fmt.Sprintf("Verified %s (%s)", count(s.FilesVerified, "file"), size(s.BytesVerified))
		took = " in "
	}
	if s.Elapsed > 0 {
		work += took + duration(s.Elapsed)
	}
	if s.Requests > 0 {
		work += ", with " + count(s.Requests, "S3 request")
	}
	return work + "."
}

const noFixityCaveat = "Content was not read (--no-fixity), so altered files would go unnoticed."

// whyIncomplete says why the run is incomplete, if it is.
func (s Summary) whyIncomplete() string {
	switch {
	case s.Aborted != "":
		return "The check could not be carried out: " + clip(escape.Text(s.Aborted), longestSentence)
	case s.Interrupted:
		return "Interrupted: the run is incomplete, and what it did not reach was not checked."
	case !s.Complete:
		return "Incomplete: some of what was asked for could not be checked."
	}
	return ""
}

// historyCaveat says why history was not compared. It is empty if it was, or if that was not asked for.
func (s Summary) historyCaveat() string {
	return clip(escape.Text(strings.Join(s.HistoryGaps, " ")), 2*longestSentence)
}

// caveats are the reasons why the totals may not show the true state of the store.
func (s Summary) caveats() []string {
	var caveats []string
	if s.NoFixity {
		caveats = append(caveats, noFixityCaveat)
	}
	if len(s.HistoryGaps) > 0 {
		caveats = append(caveats, s.historyCaveat())
	}
	if s.unfinished() {
		caveats = append(caveats, s.whyIncomplete())
	}
	return caveats
}

// headline names the open problems of the whole store. It is empty if the ledger knows none.
func (s Summary) headline() string {
	if problems := s.Ledger.openProblems(); problems != "" {
		return "Open problems: " + problems + "."
	}
	return ""
}

// context is scope, followed by what the ledger knows.
func (s Summary) context() []string {
	if s.Ledger == nil {
		return s.scope()
	}
	return append(s.scope(), s.Ledger.coverage()...)
}

// scope gives the sentences on what the run covered and how it went.
func (s Summary) scope() []string {
	var sentences []string
	for _, remark := range s.Remarks {
		sentences = append(sentences, clip(escape.Text(remark), longestSentence))
	}
	if s.Shard != nil {
		sentences = append(sentences,
			fmt.Sprintf("This is shard %d/%d: the other shards check the other objects.", s.Shard.Index, s.Shard.Count))
	}
	if s.DeferredObjects > 0 {
		sentences = append(sentences, "The budget left "+count(s.DeferredObjects, "object")+" for a later run.")
	} else if s.Partial && s.Shard == nil {
		sentences = append(sentences, "This run covers only the objects chosen for it.")
	}
	return sentences
}

// target names what the run was asked to check. A hook can pass thousands of paths.
func (s Summary) target() string {
	return clip(escape.Text(strings.Join(s.Paths, ", ")), longestName)
}

func number[N int | int64](n N) string { return humanize.Comma(int64(n)) }

func count[N int | int64](n N, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return number(n) + " " + noun
}

func size(bytes int64) string { return humanize.IBytes(uint64(max(bytes, 0))) }

func duration(d time.Duration) string {
	switch {
	case d < 100*time.Millisecond:
		return max(d.Round(time.Millisecond), time.Millisecond).String()
	case d < time.Minute:
		return fmt.Sprintf("%.1fs", d.Seconds())
	}
	return d.Round(time.Second).String()
}
