package history

import (
	"slices"
	"strconv"

	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
)

// draftAlgorithm marks the record of an early-draft object, whose versions have only a Shape.
const draftAlgorithm = "draft"

// ofDraft hashes each version's date and members, which are digests. The early draft has no sidecar,
// so an inventory is trusted if all its members are in its manifest.
func ofDraft(o *ocfl.Object) *Record {
	versions := o.Draft.Versions()
	if o.ID == "" || len(versions) == 0 {
		return nil
	}
	record := &Record{ID: o.ID}
	listed := map[string]bool{}
	for _, entry := range o.Draft.Manifest() {
		listed[ocfl.LowerDigest(entry.Key)] = true
	}
	var h hasher
	for i, version := range versions {
		created, members := version.Get("created"), version.Get("members")
		if !created.Is(jsondoc.String) || !members.Is(jsondoc.Array) {
			return nil
		}
		digests := make([]string, len(members.Items))
		for i, member := range members.Items {
			if digests[i] = ocfl.LowerDigest(member.Text); !listed[digests[i]] {
				return nil
			}
		}
		slices.Sort(digests)
		h.add(created.Text)
		h.add(digests...)
		name := "v" + strconv.Itoa(i+1)
		record.Versions = append(record.Versions, Version{Name: name, Algorithm: draftAlgorithm, Shape: h.sum()})
	}
	return record
}
