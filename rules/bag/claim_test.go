package bag_test

import (
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
)

func TestWhichVersionsAreBags(t *testing.T) {
	only := func(path string) []ocfltest.Edit {
		return []ocfltest.Edit{func(state ocfltest.Tree) { clear(state); state[path] = "x" }}
	}
	noBag := only("a.txt")[0]
	run(t, []bagCase{
		{name: "in a folder", format: bagIt10},
		{name: "at the top", format: bagIt10, states: []ocfltest.Edit{nil}},
		{
			name: "the folder is renamed", format: bagIt10,
			states: []ocfltest.Edit{inFolder(nil), all(inFolder(nil), ocfltest.Move("bag", "revision 2"))},
		},
		{
			name: "a file beside the folder", format: bagIt10,
			states: []ocfltest.Edit{all(inFolder(nil), put("a.txt", ""))},
		},
		{name: "no payload", format: bagIt10, edit: all(remove("data", "bag-info.txt"), put("manifest-sha1.txt", ""))},
		{name: "no claim and no bag", format: "Plain/1", states: only("a.txt")},
		{name: "bag only in the format's version", format: "Plain/bag", states: only("a.txt")},
		{name: "a bag that is not claimed is checked", edit: remove("data/letter.txt"), want: []string{"BAG004"}},
		{
			name: "claimed by name", format: "DANS BagPack/1.1.0", states: only("a.txt"),
			want: []string{"BAG001 " + objectPath +
				`/inventory.json:...in v1, the packaging format is "DANS BagPack/1.1.0"`},
		},
		{
			name: "claimed by a profile", format: "Deposit/1", profile: profile(""), states: only("a"),
			want: []string{"BAG001"},
		},
		{name: "too deep", format: bagIt10, states: only("a/b/bagit.txt"), want: []string{"BAG001 ...too deep"}},
		{name: "in capitals", format: bagIt10, states: only("BagIt.txt"), want: []string{"BAG001 ...lower case"}},
		{name: "zipped", format: bagIt10, states: only("bag.zip"), want: []string{"BAG001 ...stored unpacked"}},
		{
			name: "a second folder", format: bagIt10,
			states: []ocfltest.Edit{all(inFolder(nil), put("more/a.txt", ""))},
			want:   []string{"BAG001 ...other top-level folders"},
		},
		{
			name: "several versions", format: bagIt10, states: []ocfltest.Edit{noBag, noBag, noBag, nil, noBag},
			want: []string{"BAG001 ...in v1 to v3 and v5, "},
		},
	})
}

func TestBagInMutableHead(t *testing.T) {
	const head = "extensions/0005-mutable-head/"
	toHead := func(root ocfltest.Tree) {
		object := root.Sub(objectPath)
		object.Replace("v2/inventory.json", `"v2/content/`, `"`+head+"head/content/r1/")
		object.Move("v2/content", head+"head/content/r1")
		object.Move("v2", head+"head")
		object.PutWithSidecar("inventory.json", "sha512", object["v1/inventory.json"])
		object[head+"root-inventory.json.sha512"], object[head+"revisions/r1"] = object["inventory.json.sha512"], "r1"
		root.Remove(objectPath)
		root.Add(objectPath, object)
	}
	run(t, []bagCase{{
		name: "changed", states: []ocfltest.Edit{nil, changeLetter}, damage: toHead,
		want: []string{"BAG005 ...in v2, "},
	}})
}

func TestClaimedVersion(t *testing.T) {
	run(t, []bagCase{
		{
			name: "another version", format: bagIt10, edit: asDraft,
			want: []string{"BAG002 ...bagit.txt:1:1: ...version 0.97"},
		},
		{name: "without the v", format: "bagit/0.97", want: []string{"BAG002"}},
		{name: "three numbers", format: "BagIt/1.0.0"},
		{name: "no number", format: "BagIt/any", edit: asDraft},
		{name: "the version of another format", format: "BagPack/1.1", edit: asDraft},
	})
}
