package repair

import (
	"fmt"

	"github.com/dustin/go-humanize/english"

	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/internal/repair/plan"
	"github.com/ocfl-lint/ocfl-lint/internal/repair/writer"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
	"github.com/ocfl-lint/ocfl-lint/report"
)

var actionNames = map[writer.Action]string{
	writer.Create: "create", writer.Replace: "replace", writer.Rename: "rename",
	writer.Remove: "remove", writer.RemoveDir: "remove",
}

// describe returns a planned repair for each step.
func describe(c *engine.Checked, id string, steps []plan.Step) (repairs []report.Repair) {
	dir := c.Shown()
	for _, step := range steps {
		repair := report.Repair{
			Action: actionNames[step.Action], Path: target.Show(dir, step.Path), Source: step.Source,
			Status: report.RepairPlanned, Problem: step.Problem, Remedy: step.Remedy, Proof: step.Proof,
		}
		if c.Object != nil {
			repair.Object, repair.ObjectPath = id, dir
		}
		repairs = append(repairs, repair)
	}
	return repairs
}

// conclusion says in a few sentences what the run did to the store, and what the user can do next.
func (f *fixer) conclusion(summary *report.Summary) (sentences []string) {
	count, saved, byHand := map[report.RepairStatus]int{}, 0, 0
	for _, repair := range summary.Repairs {
		count[repair.Status]++
		if repair.Backup != "" {
			saved++
		}
		if repair.Action == "remove" || repair.Action == "rename" {
			byHand++
		}
	}
	say := func(n int, format, one, many string, args ...any) {
		if n > 0 {
			sentences = append(sentences, fmt.Sprintf(format, append([]any{english.Plural(n, one, many)}, args...)...))
		}
	}
	switch {
	case len(summary.Repairs) == 0 && summary.Errors > 0:
		sentences = []string{"Nothing was changed: fix has no repair for these findings."}
	case len(summary.Repairs) == 0:
		sentences = []string{"Nothing was changed: fix found nothing to repair."}
	case f.Backup != "":
		say(count[report.RepairDone], "Made %s, and then checked again.", "repair", "")
		say(saved, "Saved %s in %s.", "old file", "", f.destination.shown)
	case f.Output != "":
		say(count[report.RepairWritten], "The store was not changed. Wrote %s beneath %s, to be copied over it.",
			"repaired file", "", f.destination.shown)
		say(byHand, "Copying files cannot complete %s: do that by hand.", "rename or removal", "renames or removals")
	default:
		say(len(summary.Repairs), "Nothing was changed. To make %s, add --apply --backup DIR, or --output DIR.",
			"repair", "")
	}
	say(count[report.RepairFailed], "%s failed. No data was lost: remove the cause, and run fix again.", "repair", "")
	for i, other := range summary.Copies {
		if i > 0 && other.InvalidObjects > 0 {
			sentences = append(sentences,
				"A replica is never changed. To repair "+other.Path+", run fix with it as PATH.")
		}
	}
	return sentences
}
