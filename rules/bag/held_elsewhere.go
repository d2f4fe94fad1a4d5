package bag

import (
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/bagit"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/versionbag"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

var bag011 = optional(&rules.Rule{
	Code: "BAG011", Severity: rules.Note, Citation: rfc("2.2.3"),
	Title: "Files of a bag are held elsewhere, and were not checked",
	Explanation: "fetch.txt lists payload files that are not in the version. ocfl-lint never follows their URLs. " +
		"With --large-objects, a file counts as checked if the version lists its digest in external-large-objects.",
	Remedy: "If the files are large objects beside the root, add --large-objects. Otherwise verify them where they " +
		"are.",
})

func checkHeldElsewhere(v *versionbag.Version, r *check.Reporter) {
	unchecked := slices.DeleteFunc(v.Bag.HeldElsewhere(), func(file bagit.FetchEntry) bool {
		return slices.ContainsFunc(v.Bag.PayloadManifests(), func(m *bagit.Manifest) bool {
			entry := m.Entry(file.Listing)
			return entry != nil && v.LargeObjects.Lists(v.Name, m.Algorithm, entry.Digest)
		})
	})
	if len(unchecked) == 0 {
		return
	}
	first := unchecked[0]
	at, key := v.At(&v.Bag.Fetch.TagFile, first.Offset), check.Key{first.Path, len(unchecked)}
	if len(unchecked) == 1 {
		r.Report(bag011, at, key, "%q is held elsewhere, and was not checked", first.Path)
	} else {
		r.Report(bag011, at, key, "%q and %d more are held elsewhere, and were not checked", first.Path,
			len(unchecked)-1)
	}
}
