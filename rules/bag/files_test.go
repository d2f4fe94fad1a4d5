package bag_test

import (
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
)

var changeLetter = put("data/letter.txt", "Dear all!\n")

func withManifests(algorithms ...string) ocfltest.Edit {
	return all(remove(manifest), func(bag ocfltest.Tree) { maps.Copy(bag, soundBag(algorithms...)) })
}

func TestDigests(t *testing.T) {
	cases := []bagCase{
		{
			name: "changed before it was stored", edit: changeLetter,
			want: []string{"BAG005 " + stored(manifest) + `:1:1: in v1, "data/letter.txt" has the sha1 digest`},
		},
		{
			name: "once for two manifests", edit: all(withManifests("md5", "sha1"), changeLetter),
			want: []string{"BAG005"},
		},
		{name: "the cause", edit: replace("data/letter.txt", "\n", "\r\n"), want: []string{"BAG005 ...line endings"}},
		{name: "not read", edit: put("data/letter.txt", "Dear alL\n"), noFixity: true},
		{
			name: "not read, but in the inventory's algorithm", edit: all(withManifests("sha512"), changeLetter),
			noFixity: true, want: []string{"BAG005 ...from the inventory"},
		},
		{name: "not read, and sound", edit: withManifests("sha512"), noFixity: true},
	}
	for _, algorithm := range []string{"md5", "sha224", "sha256", "sha384", "sha512"} {
		cases = append(cases,
			bagCase{name: algorithm, edit: withManifests(algorithm)},
			bagCase{name: algorithm + " differs", edit: all(withManifests(algorithm), changeLetter),
				want: []string{"BAG005"}})
	}
	run(t, cases)
}

func TestCompleteness(t *testing.T) {
	inOneOfTwo := all(withManifests("md5", "sha1"), replace(manifest, letterSHA1+"  data/letter.txt\n", ""))
	run(t, []bagCase{
		{
			name: "lost", edit: all(withManifests("md5", "sha1"), remove("data/letter.txt")),
			want: []string{"BAG004 ...:1:1: "},
		},
		{name: "unlisted", edit: put("data/.DS_Store", "x"), want: []string{`BAG006 ..."data/.DS_Store"; hint: `}},
		{
			name: "renamed", edit: ocfltest.Move("data/letter.txt", "data/Letter.txt"),
			want: []string{"BAG004 ...letter case", "BAG006"},
		},
		{name: "in one manifest of two", edit: inOneOfTwo, want: []string{"BAG006 ...manifest-sha1.txt does not list"}},
		{name: "that in a draft", edit: all(inOneOfTwo, asDraft)},
		{name: "an unlisted tag file", edit: put("metadata/datacite.xml", "<a/>")},
	})
}

func TestDamageAfterStoringGivesE092Alone(t *testing.T) {
	const ignoreE092 = "ignore: [{code: E092, reason: known}]"
	run(t, []bagCase{
		{name: "payload", damage: put(stored("data/letter.txt"), "longer than before"), want: []string{"E092"}},
		{name: "lost payload", damage: remove(stored("data/letter.txt")), want: []string{"E092"}},
		{name: "manifest", damage: put(stored(manifest), "junk"), want: []string{"E092"}},
		{
			name: "manifest, with no fixity", damage: put(stored(manifest), "junk"), noFixity: true,
			want: []string{"E092"},
		},
		{name: "lost declaration", format: bagIt10, damage: remove(stored("bagit.txt")), want: []string{"E092"}},
		{
			name: "hidden, of a manifest", damage: put(stored(manifest), "junk"), config: ignoreE092,
			want: []string{"RUN005"},
		},
		{name: "ignored, of the payload", damage: put(stored("data/letter.txt"), "x"), config: ignoreE092},
		{
			name: "unselected, of the payload", damage: put(stored("data/letter.txt"), "x"), config: "select: [BAG]",
			want: []string{"RUN005"},
		},
		{
			name: "hidden, of a manifest that is not at hand", config: "ignore: [{code: RUN003, reason: on tape}]",
			damage: put(stored(manifest), "version https://git-lfs.github.com/spec/v1\noid sha256:"+
				ocfltest.Digest("sha256", "")+"\nsize 9\n"),
			want: []string{"RUN005"},
		},
		{
			name: "no inventory to go by", config: "select: [BAG]", want: []string{"RUN005"},
			damage: all(ocfltest.Rewrite(objectPath+"/inventory.json", "{"), remove(objectPath+"/v1/inventory.json")),
		},
	})
}

func TestSharedFaultsAreReportedOnce(t *testing.T) {
	var longHistory []ocfltest.Edit // with enough tag files to be read side by side
	for i := range 10 {
		longHistory = append(longHistory, addLine("bag-info.txt", fmt.Sprint("Bag-Count: ", i)))
	}
	otherManifest := all(changeLetter, replace(manifest, "  data/scans", "\tdata/scans"))
	run(t, []bagCase{
		{
			name: "also from another copy of the manifest", states: []ocfltest.Edit{changeLetter, nil, otherManifest},
			want: []string{"BAG005 " + objectPath + "/v1/content/" + manifest + ":1:1: in v1 and v3, "},
		},
		{
			name:   "in a long history",
			states: slices.Concat(slices.Repeat([]ocfltest.Edit{changeLetter}, 3), longHistory),
			want:   []string{"BAG005 ...in v1 to v3, "},
		},
		{
			name: "but not another damage", states: []ocfltest.Edit{changeLetter, put("data/letter.txt", "other")},
			want: []string{"BAG005 ...in v1, ", "BAG005 ...in v2, "},
		},
	})
}
