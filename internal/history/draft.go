package history

import (
	"slices"
	"strconv"

	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
)

// draftAlgorithm marks the record of an early-draft object, whose prints are of another kind.
const draftAlgorithm = "draft"

// ofDraft prints each version's date and members, which are digests. With no
// sidecar to go by, it trusts an inventory whose members are all in its manifest.
func ofDraft(o *ocfl.Object) *Record {
	versions := o.Draft.Versions()
	if o.ID == "" || len(versions) == 0 {
		return nil
	}
	record := &Record{ID: o.ID, Algorithm: draftAlgorithm}
	listed := map[string]bool{}
	for _, entry := range o.Draft.Manifest() {
		listed[ocfl.LowerDigest(entry.Key)] = true
	}
	var p printer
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
		p.add(created.Text)
		for _, digest := range digests {
			p.add(digest)
		}
		record.Versions = append(record.Versions, Version{Name: "v" + strconv.Itoa(i+1), Shape: p.print()})
	}
	return record
}
