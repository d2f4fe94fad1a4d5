package policy

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// Batch holds the faults of one directory, with what it takes to make findings of them.
type Batch struct {
	check.Reporter
	// Shown is the directory as the user would type it.
	Shown string
	// ShowInLayer, if set, spells a path in the directory by the layer that holds it, if there is one.
	ShowInLayer func(path string) (string, bool)
	// Anchor is a small file in it, to which a finding without a viewable file is pinned.
	// Fallback is the full path of such a file elsewhere, for a directory that has none.
	Anchor, Fallback string
	// Location is the directory's path in its root, which a move of the store does not change.
	Location string
	// Spec drops the rules of other versions, unless it is empty.
	Spec     ocfl.Spec
	IsObject bool
	ID       string
}

// ShowFile returns a path in the directory as the user would type it.
func (b *Batch) ShowFile(path string) string {
	if b.ShowInLayer != nil {
		if shown, found := b.ShowInLayer(path); found {
			return shown
		}
	}
	return target.Show(b.Shown, path)
}

// finding leaves out the line, which is costly to find and is needed only if the finding is shown.
// Seen counts the fingerprints so far, so that equal faults get different ones.
func (b *Batch) finding(fault *check.Fault, severity rules.Severity, seen map[string]int) rules.Finding {
	f := rules.Finding{
		Code: fault.Rule.Code, Severity: severity, Message: fault.Message, Hint: fault.HintText,
		Object: check.Clip(b.ID), Path: b.ShowFile(fault.Place.Path), Cause: fault.Cause.Name(),
	}
	if b.IsObject {
		f.ObjectPath = b.Shown
	}
	if fault.Object != nil {
		f.Object, f.ObjectPath = fault.Object.ID, target.Show(b.Shown, fault.Object.Location)
	}
	if !fault.Place.Viewable {
		if f.Anchor = b.Fallback; b.Anchor != "" {
			f.Anchor = b.ShowFile(b.Anchor)
		}
	}
	f.Fingerprint = fingerprint(f.Code, f.Object, b.Location, fault.Place.Path, fault.Key)
	if seen[f.Fingerprint]++; seen[f.Fingerprint] > 1 {
		f.Fingerprint = fingerprint(f.Fingerprint, fmt.Sprint(seen[f.Fingerprint]))
	}
	return f
}

func withLine(f rules.Finding, place ocfl.Place) rules.Finding {
	if at := place.Excerpt(); at != nil {
		f.Line, f.Column = at.Line, at.Column
		f.Excerpt = rules.Excerpt{Text: at.Text, Start: at.Start, End: at.End}
	}
	return f
}

// fingerprint is kept in baselines for good, so what goes into it must never change.
func fingerprint(parts ...string) string {
	sum := sha256.Sum256([]byte(strings.Join(parts, "\x00")))
	return hex.EncodeToString(sum[:16])
}
