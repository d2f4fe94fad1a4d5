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
	// Anchor is a small file in it, and Fallback a shown one elsewhere.
	Anchor, Fallback string
	// Location is the directory's path in its root, which a move of the store does not change.
	Location string
	// Spec drops the rules of other versions, unless it is empty.
	Spec     ocfl.Spec
	IsObject bool
	ID       string
}

// ShowFile returns a path in the directory as the user would type it.
func (s *Batch) ShowFile(path string) string {
	if s.ShowInLayer != nil {
		if shown, found := s.ShowInLayer(path); found {
			return shown
		}
	}
	return target.Show(s.Shown, path)
}

// finding leaves out the line, which only a finding that is shown pays for. Seen
// counts the fingerprints so far, to keep equal faults apart.
func (s *Batch) finding(fault *check.Fault, severity rules.Severity, seen map[string]int) rules.Finding {
	f := rules.Finding{
		Code: fault.Rule.Code, Severity: severity, Message: fault.Message, Hint: fault.HintText,
		Object: check.Clip(s.ID), Path: s.ShowFile(fault.Place.Path), Cause: fault.Cause.Name(),
	}
	if s.IsObject {
		f.ObjectPath = s.Shown
	}
	if fault.Object != nil {
		f.Object, f.ObjectPath = fault.Object.ID, target.Show(s.Shown, fault.Object.Location)
	}
	if !fault.Place.Viewable {
		if f.Anchor = s.Fallback; s.Anchor != "" {
			f.Anchor = s.ShowFile(s.Anchor)
		}
	}
	f.Fingerprint = fingerprint(f.Code, f.Object, s.Location, fault.Place.Path, fault.Key)
	if seen[f.Fingerprint]++; seen[f.Fingerprint] > 1 {
		f.Fingerprint = fingerprint(f.Fingerprint, fmt.Sprint(seen[f.Fingerprint]))
	}
	return f
}

func located(f rules.Finding, place ocfl.Place) rules.Finding {
	if spot := place.Excerpt(); spot != nil {
		f.Line, f.Column, f.Excerpt = spot.Line, spot.Column, rules.Excerpt{Text: spot.Text, Start: spot.Start, End: spot.End}
	}
	return f
}

// fingerprint is kept in baselines for good, so what goes into it must never change.
func fingerprint(parts ...string) string {
	sum := sha256.Sum256([]byte(strings.Join(parts, "\x00")))
	return hex.EncodeToString(sum[:16])
}
