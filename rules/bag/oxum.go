package bag

import (
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/bagit"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/versionbag"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

var bag007 = optional(&rules.Rule{
	Code: "BAG007", Severity: rules.Error, Citation: rfc("2.2.2"),
	Title: "bag-info.txt is malformed, or its Payload-Oxum is wrong",
	Explanation: "Each line of bag-info.txt is \"Label: value\", or starts with white space and continues the line " +
		"before. Payload-Oxum gives the number of bytes and of files in the payload, with those in fetch.txt. " +
		"A wrong one is not reported if a missing, changed or unlisted file explains it.",
	Remedy: addVersion,
})

func checkOxum(v *versionbag.Version, r *check.Reporter) {
	info := v.Bag.Info
	if info == nil || info.Oxum == nil || v.Bag.Fetch != nil && v.Bag.Fetch.Partial {
		return
	}
	stated := info.Oxum
	files, bytes, allSizesKnown := measurePayload(v)
	if files == stated.Files && (bytes == stated.Bytes || !allSizesKnown) || payloadHasFault(v) {
		return
	}
	at := v.At(&info.TagFile, stated.Offset)
	if files != stated.Files {
		r.Report(bag007, at, check.Key{"files", stated.Files, files},
			"Payload-Oxum gives %d as the number of files, but the payload has %d", stated.Files, files)
	} else {
		r.Report(bag007, at, check.Key{"bytes", stated.Bytes, bytes},
			"Payload-Oxum gives %d as the number of bytes, but the payload has %d", stated.Bytes, bytes)
	}
}

func measurePayload(v *versionbag.Version) (files, bytes int64, allSizesKnown bool) {
	allSizesKnown = true
	add := func(size int64, known bool) {
		files, bytes, allSizesKnown = files+1, bytes+size, allSizesKnown && known
	}
	first, end := v.Bag.Payload()
	for file := first; file < end; file++ {
		add(v.Size(file))
	}
	for _, entry := range v.Bag.HeldElsewhere() {
		add(max(entry.Size, 0), entry.Size >= 0)
	}
	return files, bytes, allSizesKnown
}

// payloadHasFault reports whether BAG004, BAG005 or BAG006 explains why the payload has another size.
func payloadHasFault(v *versionbag.Version) bool {
	for _, entry := range missingFiles(v.Bag) {
		if bagit.IsPayload(entry.Path) {
			return true
		}
	}
	for range unlistedFiles(v.Bag) {
		return true
	}
	return slices.ContainsFunc(v.Mismatches, func(m versionbag.Mismatch) bool { return m.Manifest.OfPayload })
}
