package draft

import (
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize/english"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/grammar"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
)

// checkHistory compares the inventory's versions with the folders, and with the copies of the inventory there.
// The first version in the array is that of the folder v1, and so on.
func checkHistory(o check.DraftObject, r *check.Reporter) {
	matched := checkOrder(o, r) && foldersMatchVersions(o)
	if matched {
		checkMembersWereStored(o, r)
	}
	for i := range o.Draft.Copies {
		copied := &o.Draft.Copies[i]
		switch file := copied.Node.ContentFile; {
		case file != nil && file.Hashed && !file.Sound: // DFT009 reports the damage
		case copied.Malformed != "":
			r.Report(dft007, copied.Node.Place(), check.Key{"malformed"},
				"%s is not a copy of the inventory: it %s", copied.Node.Path, copied.Malformed)
		case matched:
			compareCopy(o, copied, r)
		}
	}
}

func folderName(index int) string { return "v" + strconv.Itoa(index+1) }

// checkOrder returns false if the versions have the folders' names as ids, but in another order.
func checkOrder(o check.DraftObject, r *check.Reporter) (inOrder bool) {
	var ids, folders []string
	for i, version := range o.Draft.Versions() {
		id, _ := version.Get("id").AsString()
		ids, folders = append(ids, id), append(folders, folderName(i))
	}
	if !slices.Equal(slices.Sorted(slices.Values(ids)), slices.Sorted(slices.Values(folders))) {
		return true
	}
	for i, version := range o.Draft.Versions() {
		if ids[i] != folders[i] {
			r.Report(dft004, o.Draft.Inventory.At(version.Get("id").Offset), check.Key{"order"},
				"the versions are not in order: %s has the id %q", versionName(i), ids[i]).
				Hint("list them from the oldest to the newest").Blocks(dft007.Code, dft008.Code)
			return false
		}
	}
	return true
}

func foldersMatchVersions(o check.DraftObject) bool {
	folders := versionFolders(o)
	for i, folder := range folders {
		if folder.Name() != folderName(i) {
			return false
		}
	}
	return len(folders) == len(o.Draft.Versions())
}

// checkMembersWereStored reports each member that is in a version before the first folder that stores it.
func checkMembersWereStored(o check.DraftObject, r *check.Reporter) {
	firstStored := map[string]ocfl.VersionName{}
	for _, entry := range o.Draft.Manifest() {
		var folders []ocfl.VersionName
		for _, item := range entry.Value.Items {
			folder, _, _ := strings.Cut(path.Clean(item.Text), "/")
			folders = append(folders, ocfl.VersionName(folder))
		}
		if len(folders) > 0 {
			firstStored[strings.ToLower(entry.Key)] = slices.MinFunc(folders, ocfl.CompareVersionNames)
		}
	}
	if len(o.Draft.Versions()) == 0 || len(o.Draft.Inventory.Doc.Duplicates) > 0 {
		return // a repeated digest may have an earlier path
	}
	for i, version := range o.Draft.Versions() {
		for _, member := range ocfl.DraftMembers(version) {
			key := strings.ToLower(member.Text)
			if folder := firstStored[key]; folder.Valid() && folder.Compare(ocfl.VersionName(folderName(i))) > 0 {
				r.Report(dft008, o.Draft.Inventory.At(member.Offset), check.Key{versionName(i), member.Text, folder},
					"%s has the member %s, which is first stored in the later folder %s",
					versionName(i), member.Text, folder).
					Hint("the versions are not in order, or one of them was changed afterwards")
				delete(firstStored, key)
			}
		}
	}
}

// compareCopy reports the first difference between a copy and the root inventory.
func compareCopy(o check.DraftObject, copied *ocfl.DraftCopy, r *check.Reporter) {
	report := func(key, difference string) {
		r.Report(dft007, copied.Node.Place(), check.Key{key}, "%s is not the inventory as it was at %s: %s",
			copied.Node.Path, copied.Folder, difference).Hint("compare both inventories with a replica")
	}
	count, _ := strconv.Atoi(copied.Folder.Number()) // the folders are known to be v1, v2 and so on
	if grammar.IsURI(o.ID) && copied.ID != o.ID {
		report("id", "its id is "+jsondoc.Quote(copied.ID)+", but the root inventory's is "+jsondoc.Quote(o.ID))
		return
	}
	if len(copied.Members) != count {
		report("count", "it has "+english.Plural(len(copied.Members), "version", ""))
		return
	}
	for i, members := range copied.Members {
		if current := o.Draft.MemberSum(i); members != current && hasWellFormedMembers(o.Draft.Versions()[i]) {
			report(versionName(i), versionName(i)+" has other members there than in the root inventory")
			return
		}
	}
}

func hasWellFormedMembers(version *jsondoc.Value) bool {
	isMalformed := func(member *jsondoc.Value) bool { return !digest.SHA512.WellFormed(member.Text) }
	return version.Get("members").Is(jsondoc.Array) && !slices.ContainsFunc(ocfl.DraftMembers(version), isMalformed)
}
