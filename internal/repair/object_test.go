package repair_test

import (
	"maps"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
)

// listing adds a file to the manifest of every inventory.
func listing(path, text string) edit {
	return func(t tree) {
		t.EditInventories("", func(inv *ocfltest.Inventory) {
			sum := ocfltest.Digest("sha512", text)
			inv.Manifest[sum] = append(inv.Manifest[sum], path)
		})
	}
}

// becomes replaces all files by those of another object.
func becomes(other tree) edit {
	return func(t tree) {
		clear(t)
		maps.Copy(t, other)
	}
}

func retold(version string) edit {
	return func(t tree) {
		t.EditInventories("", func(inv *ocfltest.Inventory) {
			if v := inv.Versions[version]; v != nil {
				v.Message = "Another story"
			}
		})
	}
}

var (
	swap = func(t tree) { t[fileA], t[fileB] = t[fileB], t[fileA] }
	// otherV3 is a valid object with the same paths, and other bytes in its last version.
	otherV3 = ocfltest.NewObject(id, changes[0], changes[1], ocfltest.Change{"d/e/f.txt": "other"}).Tree()
	upToV2  = ocfltest.NewObject(id, changes[:2]...).Tree()
	// rehashed has its first version in SHA-256, and its later ones in SHA-512.
	inSHA256 = ocfltest.Object{ID: id, Versions: changes[:1], Algorithm: "sha256"}.Tree()
	rehashed = object.With(remove("v1"), func(t tree) { t.Add("v1", inSHA256.Sub("v1")) })
	zeros    = strings.Repeat("0", 128) + " inventory.json\n"
)

func TestContent(t *testing.T) {
	const dos, duplicate = "v1/content/dos.txt", "v1/content/twin.txt"
	withDuplicate := object.With(listing(duplicate, "alpha\n"), put(duplicate, "alpha\n"))
	forgeA := all(put(fileA, "x"), replace("v1/"+inventory, sha512("alpha\n"), sha512("x")))
	forgedDigest := strings.NewReplacer(sha512("alpha\n"), sha512("x"))
	large := strings.Repeat("a line\rwith a lone CR\n", 9000)
	runCases(t, []repairCase{
		{name: "altered", damage: put(fileA, "alphA\n"), replicas: replica},
		{name: "missing", damage: remove("v3/content"), replicas: replica},
		{name: "a lost version directory", damage: remove("v2"), replicas: replica},
		{name: "the second replica", damage: remove(fileA), replicas: []edit{put(fileA, "x"), nil}, codes: "E092"},
		{name: "another path", sound: withDuplicate, damage: put(fileA, "x")},
		{
			name: "another path in a replica", sound: withDuplicate, damage: remove(fileA, duplicate),
			replicas: []edit{remove(fileA)}, codes: "E092",
		},
		{name: "CRLF", damage: overwrite(fileB, toCRLF)},
		{
			name: "CRLF in a large file", sound: ocfltest.NewObject(id, ocfltest.Change{"a.txt": large}).Tree(),
			damage: overwrite(fileA, toCRLF),
		},
		{name: "LF", damage: put(dos, "\uFEFFone\ntwo\n")},
		{name: "a newline added", damage: put("v3/content/d/e/f.txt", "delta\n")},
		{name: "a CRLF added", damage: put("v3/content/d/e/f.txt", "delta\r\n")},
		{name: "a newline removed", damage: all(put(fileA, "alpha"), put(dos, "\uFEFFone\r\ntwo"))},
		{name: "byte-order marks", damage: all(put(fileA, "\uFEFFalpha\n"), put(dos, "one\r\ntwo\r\n"))},
		{name: "an empty file", damage: remove("v1/content/empty")},
		{name: "an empty file renamed", damage: move("v1/content/empty", "v1/content/blank")},
		{name: "renamed", damage: move(fileA, "v1/content/A.TXT")},
		{name: "moved out of its version", damage: move(fileA, "found/a.txt")},
		{name: "a directory renamed", damage: move("v3/content/d", "v3/content/D")},
		{name: "swapped", damage: swap},
		{
			name: "a stray copy is used and stays", damage: all(put(fileA, "x"), put(fileA+"~", "alpha\n")),
			want: put(fileA+"~", "alpha\n"), codes: "E023",
		},
		{
			name:   "a declaration is not taken for content",
			sound:  ocfltest.NewObject(id, ocfltest.Change{"a.txt": "ocfl_object_1.1\n"}).Tree(),
			damage: remove(fileA), replicas: replica,
		},

		{name: "no source", damage: put(fileA, "x"), unchanged: true, codes: "E092", says: "with --replica"},
		{
			name: "every copy is damaged", damage: put(fileA, "x"), replicas: []edit{put(fileA, "y")},
			unchanged: true, codes: "E092", says: "no copy has a file with the right digest",
		},
		{
			name: "a directory in its place", damage: all(remove(fileA), put(fileA+"/x", "x")), replicas: replica,
			unchanged: true, codes: "E023 E092", says: "move that directory away",
		},
		{
			name: "a file in place of its directory", damage: all(remove(fileB), put("v1/content/docs", "x")),
			replicas: replica, unchanged: true, codes: "E023 E092", says: "move that file away",
		},
		{
			name: "an earlier inventory verifies it", replicas: replica, unchanged: true, codes: "E066 E092",
			damage: forgeA,
			says:   "the inventories disagree",
		},
		{
			name: "a damaged inventory lists it first", replicas: replica, codes: "E066 E092 REP003",
			damage: all(forgeA, overwrite("v2/"+inventory, forgedDigest.Replace)),
			want:   forgeA,
		},
	})
}

func sha512(text string) string { return ocfltest.Digest("sha512", text) }

func TestAnInventoryCannotSteerAWrite(t *testing.T) {
	for _, path := range []string{
		"../outside", "/outside", "v1/content/../../../outside", "logs/a", "v1/a", "v1/inventory.json", "v9/content/a",
		declaration, "extensions/a/b", "v1/content/a\x00b",
	} {
		b := newBench(t, inRoot(object.With(listing(path, "alpha\n"))))
		before := b.read("store")
		b.apply()
		b.expect("store", before)
		if outside := differences(b.read(""), tree{}.With(func(t tree) { t.Add("store", before) })); outside != nil {
			t.Errorf("%q gave %q", path, outside)
		}
	}
}

func TestCurrentInventory(t *testing.T) {
	const head, headSidecar = "v3/" + inventory, "v3/" + sidecar
	single := ocfltest.NewObject(id, changes[0]).Tree()
	bare := object.With(remove("v1/"+inventory, "v1/"+sidecar, "v2/"+inventory, "v2/"+sidecar, head, headSidecar))
	runCases(t, []repairCase{
		{name: "root emptied", damage: put(inventory, "")},
		{name: "root lost", damage: remove(inventory)},
		{name: "root and its sidecar lost", damage: remove(inventory, sidecar)},
		{name: "root edited", damage: put(inventory, strings.Replace(object[inventory], id, "urn:other", 1))},
		{name: "root and its sidecar damaged", damage: all(overwrite(inventory, cutInHalf), put(sidecar, zeros))},
		{name: "root lost and its sidecar zeroed", damage: all(remove(inventory), put(sidecar, zeros))},
		{
			name:   "root lost and its sidecar altered",
			damage: all(remove(inventory), put(sidecar, "0123"+object[sidecar][4:])),
		},
		{name: "root sidecar lost", damage: remove(sidecar)},
		{name: "root sidecar wrong", damage: put(sidecar, zeros)},
		{name: "root sidecar malformed", damage: put(sidecar, "\uFEFF"+object[sidecar])},
		{name: "root sidecar of the version before", damage: put(sidecar, object["v2/"+sidecar])},
		{name: "head damaged", damage: overwrite(head, cutInHalf)},
		{name: "head and its sidecar lost", damage: remove(head, headSidecar)},
		{name: "head sidecar wrong", damage: put(headSidecar, zeros)},
		{name: "root and the head's sidecar", damage: remove(inventory, headSidecar)},
		{name: "head and the root's sidecar", damage: remove(head, sidecar)},
		{name: "root and content", damage: all(put(inventory, "{"), overwrite(fileB, toCRLF), remove(declaration))},
		{
			name:   "git converted all inventories",
			damage: all(overwrite(inventory, toCRLF), overwrite(head, toCRLF), overwrite("v1/"+inventory, toCRLF)),
		},
		{name: "both from a replica", damage: all(put(inventory, ""), put(head, "")), replicas: replica},
		{name: "both sidecars from a replica", damage: remove(sidecar, headSidecar), replicas: replica},
		{name: "all four from a replica", damage: remove(inventory, sidecar, head, headSidecar), replicas: replica},
		{
			name: "no id is left", sound: single, damage: remove(inventory, sidecar, "v1"), replicas: replica,
			named: true,
		},
		{
			name: "no inventory is left", sound: single, replicas: replica,
			damage: remove(inventory, sidecar, "v1/"+inventory, "v1/"+sidecar),
		},
		{name: "the root sidecar proves a lost version", damage: remove(inventory, "v3"), replicas: replica},
		{
			name: "from a replica that is ahead", sound: upToV2, damage: remove(inventory, "v2/"+inventory),
			replicas: []edit{becomes(object)}, codes: "REP002",
		},

		{name: "every file emptied", replicas: replica, damage: func(t tree) {
			for name := range t {
				t[name] = ""
			}
		}},
		{name: "one version, no copy", sound: single.With(remove("v1/"+inventory, "v1/"+sidecar)), codes: "W010"},
		{
			name: "a replica that lacks the lost version too", damage: all(put(inventory, "garbage"), remove("v3")),
			replicas: []edit{becomes(upToV2)}, named: true, unchanged: true, codes: "E060", says: "than v2",
		},
		{name: "an object without version inventories", sound: bare, codes: "W010"},
		{
			name: "no sidecar is made", damage: remove(sidecar, headSidecar),
			unchanged: true, codes: "E058", says: "a --replica may have them",
		},
		{
			name: "each matches its own sidecar", damage: replace(inventory, `"head"`, ` "head"`), replicas: replica,
			unchanged: true, codes: "E064", says: "no digest says which is right",
		},
		{
			name: "a later version may be lost", damage: remove(inventory, "v3"),
			unchanged: true, codes: "E063", says: "another head than v2",
		},
		{
			name: "an unfinished version", damage: all(put(inventory, ""), put(sidecar, object["v2/"+sidecar])),
			unchanged: true, codes: "E060", says: "another head than v3",
		},
		{
			name: "the head's copy is of another history", unchanged: true, codes: "E063", says: "contradicts",
			damage: all(remove(inventory, sidecar), replace(head, "Version 1", "Another story")),
		},
		{
			name: "the root inventory names a later version", damage: remove(sidecar, "v3"),
			unchanged: true, codes: "E058 E092",
		},
		{
			name: "a later directory exists", damage: all(put(head, ""), put("v4/content/new", "new")),
			unchanged: true, codes: "E046 E060",
		},
		{
			name: "the replica is behind", damage: remove(inventory, head), replicas: []edit{becomes(upToV2)},
			unchanged: true, codes: "E063 W010", says: "no replica proves",
		},
		{
			name: "the sidecars refute the replica", damage: remove(inventory, head), replicas: []edit{retold("v3")},
			unchanged: true, codes: "E063 W010",
		},
		{
			name: "an earlier inventory refutes the replica", damage: remove(inventory, sidecar, head, headSidecar),
			replicas: []edit{retold("v1")}, unchanged: true, codes: "E063 W010",
		},
		{
			name: "the content refutes the replica", damage: remove(inventory, sidecar, head, headSidecar),
			replicas: []edit{becomes(otherV3)}, unchanged: true, codes: "E063 W010",
		},
		{
			name: "the replicas disagree", damage: remove(inventory, sidecar, head, headSidecar),
			replicas: []edit{nil, retold("v3")}, unchanged: true, codes: "E063 REP003 W010",
		},
		{
			name: "two valid histories", damage: retold("v1"), replicas: replica, named: true,
			unchanged: true, codes: "REP003",
		},
	})
}

func TestEarlierInventories(t *testing.T) {
	const file, its = "v1/" + inventory, "v1/" + sidecar
	runCases(t, []repairCase{
		{name: "damaged", damage: overwrite(file, cutInHalf), replicas: replica},
		{name: "sidecar lost", damage: remove(its), replicas: replica},
		{name: "sidecar wrong", damage: put(its, zeros), replicas: replica},
		{name: "both lost", damage: remove(file, its), replicas: replica},
		{name: "both damaged", damage: all(put(file, ""), put(its, "")), replicas: replica},
		{name: "the replica lacks the other half", damage: remove(file), replicas: []edit{remove(its)}, codes: "E058"},
		{name: "no replica", damage: remove(its), unchanged: true, codes: "E058", says: "with --replica"},
		{
			name: "another history", damage: remove(file, its), replicas: []edit{retold("v1")},
			unchanged: true, codes: "REP003 W010", says: "with the same history",
		},
	})
}

func TestDeclarations(t *testing.T) {
	old := ocfltest.Object{ID: id, Versions: changes, Spec: "1.0"}
	root, oldRoot := inRoot(object), ocfltest.RootOfSpec("1.0", old)
	runCases(t, []repairCase{
		{name: "lost", damage: remove(declaration)},
		{name: "lost from an earlier object", sound: old.Tree(), damage: remove("0=ocfl_object_1.0")},
		{name: "damaged", damage: overwrite(declaration, toCRLF)},
		{name: "misnamed", damage: move(declaration, "0%3Docfl_object_1.1")},
		{
			name:      "a later version of OCFL",
			damage:    all(remove(declaration), put("0=ocfl_object_2.0", "ocfl_object_2.0\n")),
			unchanged: true, codes: "E003 E006", says: "declares another version",
		},
		{name: "a root's is damaged", sound: root, damage: put("0=ocfl_1.1", "")},
		{name: "a root's is lost", sound: root, damage: remove("0=ocfl_1.1")},
		{name: "an earlier root's from a replica", sound: oldRoot, damage: remove("0=ocfl_1.0"), replicas: replica},
		{name: "an earlier root's", sound: oldRoot, damage: remove("0=ocfl_1.0"), unchanged: true, codes: "E069"},
	})
}

func TestJunk(t *testing.T) {
	listed := ocfltest.NewObject(id, ocfltest.Change{".DS_Store": "kept", "a.txt": "alpha\n"}).Tree()
	branch := ocfltest.ObjectPath(id)[:3]
	runCases(t, []repairCase{
		{name: "in an object", damage: all(
			put(".DS_Store", "1"), put("v1/Thumbs.db", "2"), put("v1/content/docs/._b.txt", "3"),
			put("extensions/desktop.ini", "4"), put("extensions/0001-digest-algorithms/a", ""),
		), want: put("extensions/0001-digest-algorithms/a", "")},
		{name: "directories", damage: all(
			put("__MACOSX/v1/._a", "1"), put("v2/@eaDir/x/y", "2"), put("v1/content/new/.DS_Store", "3"),
		)},
		{name: "in a hierarchy", sound: inRoot(object), damage: all(
			put(branch+"/.DS_Store", "1"), put(branch+"/@eaDir/a/b", "2"), put("__MACOSX/"+branch+"/._x", "3"),
		)},
		{name: "where it is no fault", damage: put("logs/.DS_Store", "1"), unchanged: true},
		{name: "listed", sound: listed, damage: put("v1/content/._a.txt", "1")},
		{
			name: "perhaps listed", sound: listed, damage: all(put(inventory, "{}"), put("v1/"+inventory, "{}")),
			unchanged: true, codes: "E036 E041 E060",
		},
		{
			name: "other strays", unchanged: true, codes: "E001 E023 E024",
			damage: all(put("notes.txt", "1"), put(fileA+"~", "2"), put("lost+found/a", "3"), put("v1/content/x/", "")),
		},
	})
}

func TestLostObjectsAndVersions(t *testing.T) {
	full := object.With(put("logs/ingest.log", "stored\n"), withProperties(`{"v1": {}, "v2": {}, "v3": {"a": 1}}`))
	behind := becomes(upToV2.With(withProperties(`{"v1":{},"v2":{}}`)))
	old := ocfltest.Object{ID: id, Versions: changes[:2], Spec: "1.0"}.Tree()
	upgraded := object.With(func(t tree) { t.Add("v1", old.Sub("v1")); t.Add("v2", old.Sub("v2")) })
	gone := becomes(nil)
	runCases(t, []repairCase{
		{name: "an object", sound: full, damage: gone, replicas: replica, named: true},
		{
			name: "the longest history", damage: gone, replicas: []edit{becomes(upToV2), nil}, named: true,
			codes: "REP002",
		},
		{
			name: "from two damaged replicas", damage: gone, replicas: []edit{remove(fileA), remove(fileB)},
			named: true,
			codes: "E092",
		},
		{name: "later versions", sound: full, damage: behind, replicas: replica, named: true},
		{name: "later versions in another algorithm", damage: becomes(inSHA256), sound: rehashed, replicas: replica,
			named: true, codes: "W004"},
		{name: "later versions of a later OCFL", sound: upgraded, damage: becomes(old), replicas: replica, named: true},
		{name: "a version that was half copied", damage: all(becomes(upToV2), func(t tree) {
			t.Add("v3/content", object.Sub("v3/content"))
		}), replicas: replica, named: true},

		{name: "an object not named", damage: gone, replicas: replica, unchanged: true, codes: "REP001"},
		{name: "versions not named", damage: becomes(upToV2), replicas: replica, unchanged: true, codes: "REP002"},
		{
			name: "replicas that disagree", damage: gone, replicas: []edit{nil, retold("v1")}, named: true,
			unchanged: true, codes: "REP001 REP003", says: "never chooses between two histories",
		},
		{
			name: "later versions of another history", damage: becomes(upToV2), replicas: []edit{retold("v2")},
			named:     true,
			unchanged: true, codes: "REP003", says: "never chooses between two histories",
		},
		{
			name: "another version is being written", damage: all(becomes(upToV2), put("v3/content/new", "new")),
			replicas: replica, named: true, unchanged: true, codes: "E046",
		},
		{
			name: "a later version is damaged", damage: becomes(upToV2),
			replicas: []edit{put("v3/content/d/e/f.txt", "x")},
			named:    true, unchanged: true, codes: "E092 REP002", says: "no copy has an intact v3/content/d/e/f.txt",
		},
		{
			name: "another object is in the place", damage: becomes(ocfltest.NewObject("urn:other", changes...).Tree()),
			replicas: replica, named: true, unchanged: true, codes: "REP001", says: "another object",
		},
	})
}
