package mutablehead

import (
	"slices"
	"strconv"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/cause"
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/mutablehead"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/shared"
)

var mut003 = &rules.Rule{
	Code: "MUT003", Severity: rules.Error, Citation: section("Revisions", "revisions"),
	Title: "A revision marker is misnamed, has the wrong content, or is missing",
	Explanation: "Each change to a mutable head adds a marker file to the directory revisions: r1, r2 and so on. A " +
		"marker contains only its own name. Clients take the next revision number from the markers, so they may " +
		"overwrite a revision if one is missing. It is also valid to have only the newest marker, because ocfl-java " +
		"removes the others.",
	Remedy: "Write the marker again, with no final newline: printf r2 > revisions/r2.",
}

func checkMarkers(o *ocfl.Object, r *check.Reporter) {
	head := mutablehead.Of(o)
	if head == nil || !head.Active() {
		return
	}
	revisions := head.Child(mutablehead.RevisionsName)
	if !revisions.IsDir() || revisions.Unread {
		return
	}
	var marked []uint64
	for _, marker := range head.Markers {
		if number, usable := checkMarker(marker, r); usable {
			marked = append(marked, number)
		}
	}
	latest := uint64(1)
	for node := range contentOf(o).Entries() {
		if number, named := revisionNumber(node.Name()); named && node.HasContentFile() {
			latest = max(latest, number)
		}
	}
	slices.Sort(marked)
	reportGaps(revisions, slices.Compact(marked), latest, r)
}

// checkMarker returns the revision that a marker stands for, even if the marker is faulty.
func checkMarker(marker ocfl.ShortFile, r *check.Reporter) (number uint64, usable bool) {
	name, text := marker.Name(), string(marker.Text)
	number, named := revisionNumber(name)
	switch {
	case marker.IsSpecial():
	case !named:
		fault := r.Report(mut003, marker.Place(), check.Key{name},
			"%q is not the name of a revision marker, such as r1 or r2", name)
		shared.Stray(fault, marker.Node)
		if number, named = revisionNumber(strings.TrimSpace(text)); !named {
			return revisionNumber("r" + strings.TrimLeft(name, "Rr0"))
		}
	case marker.IsDir():
		r.Report(mut003, marker.Place(), check.Key{name}, "the revision marker %s is a directory, not a file", name)
	case marker.Read && text != name:
		r.Report(mut003, marker.Place(), check.Key{jsondoc.Quote(text), name},
			"the revision marker holds %s, but must hold only %q", jsondoc.Quote(text), name).
			Because(cause.OfText(marker.Text, name))
	}
	return number, named
}

// reportGaps takes the marked revisions in order, and the latest that has content.
func reportGaps(revisions *ocfl.Node, marked []uint64, latest uint64, r *check.Reporter) {
	next := uint64(1)
	if len(marked) == 1 {
		next = marked[0]
	}
	for _, number := range append(marked, latest+1) {
		first := "r" + strconv.FormatUint(next, 10)
		if number == next+1 {
			r.Report(mut003, revisions.PlaceOfMissing(first), check.Key{first},
				"the revision marker %s is missing", first)
		} else if number > next {
			r.Report(mut003, revisions.PlaceOfMissing(first), check.ListKey(first),
				"the revision markers %s to r%d are missing", first, number-1)
		}
		next = number + 1
	}
}

// revisionNumber reads a name such as "r2", which has no padding.
func revisionNumber(name string) (uint64, bool) {
	digits, found := strings.CutPrefix(name, "r")
	number, err := strconv.ParseUint(digits, 10, 63)
	return number, found && err == nil && digits[0] != '0'
}
