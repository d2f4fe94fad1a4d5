package report

import (
	"bytes"
	"cmp"
	"fmt"
	"hash/fnv"
	"io"
	"strconv"
	"strings"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/escape"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

var labelValue = strings.NewReplacer(`\`, `\\`, `"`, `\"`)

// prometheusWriter writes for node_exporter's textfile collector. The collector skips a file
// whose samples have timestamps, so times are written as values. Do not reword a metric's help text: the collector
// needs the same text in all its files, and these may come from different releases.
type prometheusWriter struct {
	tally
	out     io.Writer
	version string
	// labels tell this run's samples from those of other files in the directory.
	labels string
	page   bytes.Buffer
}

type sample struct {
	// labels is empty, or is made of label's results.
	labels string
	value  float64
}

func newPrometheus(w io.Writer, s settings) Writer {
	return &prometheusWriter{out: w, version: s.Version}
}

func (w *prometheusWriter) Write(f rules.Finding) error {
	w.add(f)
	return nil
}

func (w *prometheusWriter) Finish(s Summary) error {
	w.labels = runLabels(s)
	w.outcome(s)
	w.findingsOf(s)
	if s.Ledger != nil {
		w.ledger(*s.Ledger)
	}
	w.copies(s.Copies)
	_, err := w.page.WriteTo(w.out)
	return err
}

func runLabels(s Summary) string {
	paths := strings.Join(s.Paths, ",")
	if len(paths) > longestName {
		// A hash replaces the part that is cut, so that two jobs never share a series.
		whole := fnv.New64a()
		whole.Write([]byte(paths))
		paths = fmt.Sprintf("%s %016x", keepStart(paths, longestName), whole.Sum64())
	}
	labels := label("root", paths)
	if s.Shard != nil {
		labels += label("shard", fmt.Sprintf("%d/%d", s.Shard.Index, s.Shard.Count))
	}
	return labels
}

func label(name, value string) string {
	return "," + name + `="` + labelValue.Replace(escape.Text(value)) + `"`
}

func (w *prometheusWriter) outcome(s Summary) {
	ended := cmp.Or(s.Ended, time.Now())
	if s.Ended.IsZero() && !s.Started.IsZero() {
		ended = s.Started.Add(s.Elapsed)
	}
	w.family("build_info", "The version of ocfl-lint that made the run.", sample{label("version", w.version), 1})
	w.gauge("last_run_timestamp_seconds", "When the run ended.", float64(ended.Unix()))
	w.gauge("duration_seconds", "How long the run took.", s.Elapsed.Round(time.Millisecond).Seconds())
	w.flag("success", "1 if the run was complete and no finding reached the fail-on threshold.",
		!s.Failed && !s.unfinished())
	w.flag("failed", "1 if a finding reached the fail-on threshold.", s.Failed)
	w.flag("complete", "1 if all that was asked for was checked.", !s.unfinished())
	w.flag("interrupted", "1 if the run was stopped before its end.", s.Interrupted)
	w.flag("aborted", "1 if an error kept the run from starting or from finishing.", s.Aborted != "")
	w.flag("partial", "1 if the run was asked for some of the objects only.", s.Partial)
	w.flag("fixity_enabled", "0 if the run was asked to read no content.", !s.NoFixity)
	w.flag("history_skipped", "1 if a comparison with git's history could not be made.", len(s.HistoryGaps) > 0)
	w.gauge("objects", "Objects checked.", float64(s.Objects))
	w.gauge("invalid_objects", "Objects found invalid.", float64(s.InvalidObjects))
	w.gauge("deferred_objects", "Objects that the budget left for a later run.", float64(s.DeferredObjects))
	w.gauge("verified_files", "Content files read and hashed.", float64(s.FilesVerified))
	w.gauge("verified_bytes", "Content bytes read and hashed.", float64(s.BytesVerified))
	w.gauge("s3_requests", "Requests made to S3.", float64(s.Requests))
}

func (w *prometheusWriter) findingsOf(s Summary) {
	var bySeverity, byRule []sample
	for i, findings := range [len(severities)]int{s.Errors, s.Warnings, s.Notes} {
		bySeverity = append(bySeverity, sample{label("severity", string(severities[i])), float64(findings)})
	}
	for _, sum := range w.sorted() {
		labels := label("code", sum.code) + label("severity", string(sum.severity))
		byRule = append(byRule, sample{labels, float64(sum.findings)})
	}
	w.family("findings", "Findings, by severity.", bySeverity...)
	w.family("rule_findings", "Findings, by rule.", byRule...)
	w.gauge("suppressed_findings", "Findings that policy hid.", float64(s.Suppressed))
}

func (w *prometheusWriter) ledger(l Ledger) {
	w.gauge("ledger_objects", "Objects that the ledger knows.", float64(l.Objects))
	w.gauge("ledger_never_verified_objects", "Objects that have never been verified in full.", float64(l.NeverVerified))
	w.gauge("ledger_failed_objects", "Objects that failed when last checked.", float64(l.Failed))
	w.family("ledger_condition_objects", "Objects in each condition.", conditionSamples(l)...)
	w.gauge("ledger_duplicate_ids", "Ids that more than one object of a storage root has.", float64(l.DuplicateIDs))
	w.gauge("ledger_overdue_objects", "Objects that were not read in full within the maximum age.", float64(l.Overdue))
	w.family("ledger_oldest_verification_timestamp_seconds", "The earliest of the objects' last good verifications.",
		oldestSamples(l)...)
	var within []sample
	objects := 0
	for _, band := range l.Ages {
		days := "+Inf"
		if band.MaxDays > 0 {
			days = strconv.Itoa(band.MaxDays)
		}
		objects += band.Objects
		within = append(within, sample{label("within_days", days), float64(objects)})
	}
	w.family("ledger_verified_objects", "Objects whose last good verification is at most this many days old.",
		within...)
}

func conditionSamples(l Ledger) (samples []sample) {
	for _, c := range l.conditions() {
		samples = append(samples, sample{label("condition", c.Name), float64(c.Objects)})
	}
	return samples
}

func oldestSamples(l Ledger) []sample {
	if l.OldestVerified.IsZero() {
		return nil
	}
	return []sample{{value: float64(l.OldestVerified.Unix())}}
}

func (w *prometheusWriter) copies(copies []Copy) {
	family := func(name, help string, samplesOf func(Copy) []sample) {
		var all []sample
		for _, c := range copies {
			for _, s := range samplesOf(c) {
				all = append(all, sample{label("copy", c.Path) + s.labels, s.value})
			}
		}
		w.family("copy_"+name, help, all...)
	}
	gauge := func(name, help string, value func(Copy) int64) {
		family(name, help, func(c Copy) []sample { return []sample{{value: float64(value(c))}} })
	}
	fromLedger := func(name, help string, samplesOf func(Ledger) []sample) {
		family(name, help, func(c Copy) []sample {
			if c.Ledger == nil {
				return nil
			}
			return samplesOf(*c.Ledger)
		})
	}
	gauge("complete", "1 if all of the copy could be checked.", func(c Copy) int64 { return oneIf(c.Complete) })
	gauge("objects", "Objects checked in the copy.", func(c Copy) int64 { return int64(c.Objects) })
	gauge("invalid_objects", "Objects found invalid in the copy.",
		func(c Copy) int64 { return int64(c.InvalidObjects) })
	gauge("missing_objects", "Objects that the copy lacks.", func(c Copy) int64 { return int64(c.MissingObjects) })
	gauge("behind_objects", "Objects of which the copy lacks later versions.",
		func(c Copy) int64 { return int64(c.BehindObjects) })
	gauge("differing_objects", "Objects that disagree with another copy.",
		func(c Copy) int64 { return int64(c.DifferingObjects) })
	gauge("verified_files", "Content files read and hashed in the copy.", func(c Copy) int64 { return c.FilesVerified })
	gauge("verified_bytes", "Content bytes read and hashed in the copy.", func(c Copy) int64 { return c.BytesVerified })
	fromLedger("condition_objects", "Objects of the copy in each condition.", conditionSamples)
	fromLedger("oldest_verification_timestamp_seconds", "The earliest last good verification in the copy.",
		oldestSamples)
}

func oneIf(set bool) int64 {
	if set {
		return 1
	}
	return 0
}

func (w *prometheusWriter) flag(name, help string, set bool) {
	w.gauge(name, help, float64(oneIf(set)))
}

func (w *prometheusWriter) gauge(name, help string, value float64) {
	w.family(name, help, sample{value: value})
}

func (w *prometheusWriter) family(name, help string, samples ...sample) {
	if len(samples) == 0 {
		return
	}
	name = "ocfl_lint_" + name
	fmt.Fprintf(&w.page, "# HELP %s %s\n# TYPE %s gauge\n", name, help, name)
	for _, s := range samples {
		labels := strings.TrimPrefix(w.labels+s.labels, ",")
		fmt.Fprintf(&w.page, "%s{%s} %s\n", name, labels, strconv.FormatFloat(s.value, 'f', -1, 64))
	}
}
