package spec

import (
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
)

// damage is a missing or altered file, and the fault that reports it.
type damage struct {
	file  *ocfl.ContentFile
	fault *check.Fault
}

// use is a logical path that has the same content in consecutive versions.
type use struct {
	path        string
	first, last int
}

// usage has the first few uses of one digest.
type usage struct {
	runs []use
	more bool
}

func (u *usage) add(path string, version int) {
	const shown = 3
	for i := range u.runs {
		if run := &u.runs[i]; run.path == path && run.last >= version-1 {
			run.last = version
			return
		}
	}
	if len(u.runs) < shown {
		u.runs = append(u.runs, use{path, version, version})
	} else {
		u.more = true
	}
}

// newestInventory returns the mutable head's inventory if that extends the current one.
func newestInventory(o *ocfl.Object) *ocfl.Inventory {
	if head := o.MutableHead; head != nil && head.Inventory.Usable() &&
		head.Inventory.Algorithm == o.Current.Algorithm &&
		len(head.Inventory.Versions) > len(o.Current.Versions) {
		return head.Inventory
	}
	return o.Current
}

// hintAffected adds the logical paths and versions of each damaged file. It reads the states only once.
func hintAffected(inv *ocfl.Inventory, damaged []damage) {
	if len(damaged) == 0 {
		return
	}
	usages := map[string]*usage{}
	for _, d := range damaged {
		usages[d.file.Expected()[0].Value] = &usage{}
	}
	for i, version := range inv.Versions {
		for path := range version.State.Paths() {
			if u := usages[version.State.DigestOf(path)]; u != nil {
				u.add(path.Text, i)
			}
		}
	}
	for _, d := range damaged {
		if u := usages[d.file.Expected()[0].Value]; len(u.runs) > 0 {
			d.fault.Hint("it affects %s", u.describe(inv.Versions))
		}
	}
}

func (u *usage) describe(versions []ocfl.Version) string {
	var parts []string
	for _, run := range u.runs {
		part := jsondoc.Quote(run.path) + " in " + check.Clip(string(versions[run.first].Name))
		if run.last > run.first {
			part += " to " + check.Clip(string(versions[run.last].Name))
		}
		parts = append(parts, part)
	}
	if u.more {
		parts = append(parts, "and more")
	}
	return strings.Join(parts, ", ")
}
