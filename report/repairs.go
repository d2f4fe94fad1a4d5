package report

import (
	"fmt"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/escape"
)

// Repair is one change that "ocfl-lint fix" planned or made. Its paths are as typed from the working directory.
type Repair struct {
	// Action is "create", "replace", "rename" or "remove".
	Action string `json:"action"`
	// Path is the file or directory in the store. After a rename, it is the new name.
	Path string `json:"path"`
	// Source is the file that the bytes come from, or the old name. It is empty if there is none.
	Source string       `json:"source"`
	Status RepairStatus `json:"status"`
	// Object and ObjectPath are the id and the directory of the object concerned, if there is one.
	Object     string `json:"object,omitempty"`
	ObjectPath string `json:"objectPath,omitempty"`
	// Problem continues a sentence that starts with Path: "is missing".
	Problem string `json:"problem"`
	// Remedy says in words what the repair does.
	Remedy string `json:"remedy"`
	// Proof says why the result is right. It is empty if no digest proves that.
	Proof string `json:"proof,omitempty"`
	// Backup is where the old file was saved, and Output where the new file was written instead of to the store.
	Backup string `json:"backup,omitempty"`
	Output string `json:"output,omitempty"`
	// Error says why the repair failed.
	Error string `json:"error,omitempty"`
}

// RepairStatus says how far a repair has come.
type RepairStatus string

// The statuses. Only RepairDone means that the store has changed.
const (
	RepairPlanned RepairStatus = "planned"
	RepairWritten RepairStatus = "written"
	RepairDone    RepairStatus = "done"
	RepairFailed  RepairStatus = "failed"
)

func convertRepair(r Repair, convert func(string) string) Repair {
	for _, field := range []*string{
		&r.Path, &r.Source, &r.Object, &r.ObjectPath, &r.Problem, &r.Remedy, &r.Proof, &r.Backup, &r.Output, &r.Error,
	} {
		*field = convert(*field)
	}
	return r
}

// writeRepairs adds the member "repairs", with one repair on each line.
func (w *jsonWriter) writeRepairs(repairs []Repair, before string) (closing string, err error) {
	before, closing = before+`"repairs": [`, "],\n  "
	if len(repairs) == 0 {
		return before + closing, nil
	}
	for _, repair := range repairs {
		if err := w.write(before+"\n    ", convertRepair(repair, escape.SpellBytes), ""); err != nil {
			return "", err
		}
		before = ","
	}
	return "\n  " + closing, nil
}

// repairsShown is how many repairs of one object the text format shows without --verbose. A new error is always shown.
const repairsShown = 20

// listRepairs writes the repairs, object by object.
func (w *textWriter) listRepairs(repairs []Repair) {
	if len(repairs) == 0 {
		return
	}
	w.paragraph()
	w.println(w.palette.heading("Repairs"))
	for len(repairs) > 0 {
		first, length := repairs[0], 1
		for length < len(repairs) && repairs[length].ObjectPath == first.ObjectPath {
			length++
		}
		w.listRepairsOf(repairs[:length])
		repairs = repairs[length:]
	}
}

func (w *textWriter) listRepairsOf(repairs []Repair) {
	dir, indent := repairs[0].ObjectPath, "  "
	if dir != "" {
		heading := w.palette.strong(escape.Text(repairs[0].Object)) + "  " + escape.Text(dir)
		w.println("  " + strings.TrimSpace(heading))
		indent = "    "
	}
	folded, lastError := 0, ""
	for i, r := range repairs {
		if i >= repairsShown && !w.Verbose && r.Error == lastError {
			folded++
			continue
		}
		line := func(label string, style style, text string) {
			if text != "" {
				w.println(fmt.Sprintf("%s  %s %s", indent, style(fmt.Sprintf("%-7s", label)), escape.Text(text)))
			}
		}
		if dir != "" {
			r.Path = strings.TrimPrefix(r.Path, dir+"/")
		}
		w.println(indent + escape.Text(r.Path+" "+r.Problem))
		if r.Status == RepairDone {
			line("done:", w.palette.good, r.Remedy)
		} else {
			line("plan:", w.palette.hint, r.Remedy)
		}
		if line("proof:", w.palette.faint, r.Proof); r.Proof == "" {
			line("proof:", w.palette.doubtful, "none; no digest can prove this change, so please review it")
		}
		line("backup:", w.palette.faint, r.Backup)
		line("output:", w.palette.faint, r.Output)
		if r.Error != "" && r.Error == lastError {
			line("FAILED:", w.palette.bad, "for the same reason")
		} else {
			line("FAILED:", w.palette.bad, r.Error)
		}
		lastError = r.Error
	}
	if folded > 0 {
		w.println(indent + w.palette.faint(ellipsis+" and "+number(folded)+" more; --verbose shows all"))
	}
}
