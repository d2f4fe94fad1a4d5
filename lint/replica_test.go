package lint_test

import (
	"archive/zip"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/internal/store/archive/archivetest"
	"github.com/ocfl-lint/ocfl-lint/internal/store/storetest"
	"github.com/ocfl-lint/ocfl-lint/lint"
	"github.com/ocfl-lint/ocfl-lint/report"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

const (
	replicatedID = "urn:example:1"
	// noteFile is a file of an extension that no rule knows.
	noteFile = "extensions/0001-digest-algorithms/note.txt"
)

var replicatedChanges = []ocfltest.Change{{"a.txt": "alpha\n"}, {"b.txt": "beta\n"}, {"c.txt": "gamma\n"}}

// storeShape makes a store of objects, and says where it puts each.
type storeShape struct {
	root  func() ocfltest.Tree
	place func(id string) string
}

func flatName(id string) string { return strings.ReplaceAll(id, ":", "_") }

var storeShapes = map[string]storeShape{
	"layout": {func() ocfltest.Tree { return ocfltest.Root() }, ocfltest.ObjectPath},
	"another layout": {
		func() ocfltest.Tree {
			return ocfltest.Root().With(ocfltest.Put("extensions/0004-hashed-n-tuple-storage-layout/config.json",
				`{"extensionName": "0004-hashed-n-tuple-storage-layout", "tupleSize": 2, "numberOfTuples": 1}`))
		},
		func(id string) string { return ocfltest.Digest("sha256", id)[:2] + "/" + ocfltest.Digest("sha256", id) },
	},
	"no layout": {func() ocfltest.Tree { return ocfltest.Tree{"0=ocfl_1.1": "ocfl_1.1\n"} }, flatName},
	"no root":   {func() ocfltest.Tree { return ocfltest.Tree{} }, flatName},
}

// storeWith returns a store of six objects. The one with replicatedID is given, and is left out if it is nil.
func (a storeShape) storeWith(object ocfltest.Tree) ocfltest.Tree {
	tree := a.root()
	tree.Add(a.place(replicatedID), object)
	for i := 2; i <= 6; i++ {
		id := fmt.Sprint("urn:example:", i)
		tree.Add(a.place(id), ocfltest.NewObject(id, replicatedChanges[0]).Tree())
	}
	return tree
}

func replicated(versions int, edits ...ocfltest.Edit) ocfltest.Tree {
	return ocfltest.NewObject(replicatedID, replicatedChanges[:versions]...).Tree().With(edits...)
}

func withMessage(message string) ocfltest.Edit {
	return func(t ocfltest.Tree) {
		t.EditInventories("", func(inv *ocfltest.Inventory) { inv.Versions["v1"].Message = message })
	}
}

// writeCopies writes the stores as a, b and so on in a new working directory.
func writeCopies(t *testing.T, stores ...ocfltest.Tree) lint.Options {
	t.Helper()
	t.Chdir(t.TempDir())
	var names []string
	for i, tree := range stores {
		names = append(names, string(rune('a'+i)))
		succeeds(t, os.Mkdir(names[i], 0o777))
		tree.Write(t, names[i])
	}
	return lint.Options{Paths: names[:1], Replicas: names[1:]}
}

func copiesOf(t *testing.T, objects ...ocfltest.Tree) lint.Options {
	t.Helper()
	var stores []ocfltest.Tree
	for _, object := range objects {
		stores = append(stores, storeShapes["layout"].storeWith(object))
	}
	return writeCopies(t, stores...)
}

// expectAt fails unless the findings are exactly these, each a code and the copy that it is in, as in "REP001 b".
func (r result) expectAt(tb testing.TB, want ...string) result {
	tb.Helper()
	var got []string
	for _, f := range r.findings {
		top, _, _ := strings.Cut(f.Path, "/")
		got = append(got, f.Code+" "+top)
	}
	if slices.Sort(got); !slices.Equal(got, slices.Sorted(slices.Values(want))) {
		tb.Errorf("got %q, want %q:\n%s", got, want, r)
	}
	return r
}

type replicaCase struct {
	name   string
	copies []ocfltest.Tree
	want   []string
	says   string
}

func replicaCases() []replicaCase {
	type trees = []ocfltest.Tree
	sound, altered := replicated(3), replicated(3, ocfltest.Put("v1/content/a.txt", "alphA\n"))
	forged := replicated(3, withMessage("Another story"))
	wrongSidecar := ocfltest.Put("inventory.json.sha512", strings.Repeat("0", 128)+" inventory.json\n")
	noInventories := ocfltest.Remove("inventory.json", "v1/inventory.json")
	return []replicaCase{
		{"equal", trees{sound, sound}, nil, ""},
		{"missing from the replica", trees{sound, nil}, []string{"REP001 b"}, "fix b --replica a --id urn:example:1"},
		{"missing from the first", trees{nil, sound}, []string{"REP001 a"}, "but it is at b/"},
		{"only in the last", trees{nil, nil, sound}, []string{"REP001 a", "REP001 b"}, ""},
		{"only in the middle", trees{nil, sound, nil}, []string{"REP001 a", "REP001 c"}, ""},
		{"replica behind", trees{sound, replicated(1)}, []string{"REP002 b"}, "ends at v1, and lacks v2 to v3"},
		{"first behind", trees{replicated(2), sound}, []string{"REP002 a"}, "lacks v3,"},
		{"two histories", trees{sound, forged}, []string{"REP003 b"}, "v1 (its message)"},
		{"the first is outvoted", trees{forged, sound, sound}, []string{"REP003 a"}, ""},
		{"behind and different", trees{sound, replicated(2, withMessage("x"))}, []string{"REP003 b"}, ""},
		{
			"other content",
			trees{replicated(1), ocfltest.NewObject(replicatedID, ocfltest.Change{"a.txt": "x"}).Tree()},
			[]string{"REP003 b"}, "the content of a.txt",
		},
		{"damage in the first", trees{altered, sound}, []string{"E092 a"}, "verified in this run, is at b/"},
		{"damage in two of three", trees{altered, altered, sound}, []string{"E092 a", "E092 b"}, "is at c/"},
		{"damage in all", trees{altered, altered}, []string{"E092 a", "E092 b"}, "damaged or missing in every copy"},
		{"damage in the only one", trees{altered, nil}, []string{"E092 a", "REP001 b"}, "verified no other copy"},
		{
			"a lost file", trees{sound, replicated(3, ocfltest.Remove("v2/content"))},
			[]string{"E092 b"}, "verified in this run, is at a/",
		},
		{
			"a damaged inventory is not also behind",
			trees{sound, replicated(2, wrongSidecar)},
			[]string{"E060 b"}, "it may be older or newer",
		},
		{
			"the id is lost in the first", trees{replicated(1, noInventories), replicated(1)},
			[]string{"E063 a", "W010 a", "E015 a"}, "verified in this run, is at b/",
		},
		{
			"the id is lost in the replica", trees{replicated(1), replicated(1, noInventories)},
			[]string{"E063 b", "W010 b", "E015 b"}, "verified in this run, is at a/",
		},
		{
			"an extension file is not copied", trees{replicated(3, ocfltest.Put(noteFile, "x")), sound},
			[]string{"REP004 b"}, "note.txt is missing from this copy",
		},
		{
			"extension files follow the versions", trees{replicated(3, ocfltest.Put(noteFile, "x")), replicated(2)},
			[]string{"REP002 b"}, "",
		},
	}
}

func TestReplicasInStoresOfAnyShape(t *testing.T) {
	pairs := [][2]string{
		{"layout", "layout"}, {"layout", "another layout"}, {"no layout", "no layout"},
		{"layout", "no layout"}, {"no layout", "layout"}, {"no root", "no root"}, {"layout", "no root"},
	}
	for _, pair := range pairs {
		for _, c := range replicaCases() {
			// Without a layout, only the same location can say which object has lost its id.
			lostIn := map[bool]string{true: pair[0], false: pair[1]}[strings.HasSuffix(c.name, "first")]
			if strings.HasPrefix(c.name, "the id is lost") && pair[0] != pair[1] && strings.HasPrefix(lostIn, "no ") {
				continue
			}
			t.Run(pair[0]+" and "+pair[1]+"/"+c.name, func(t *testing.T) {
				var stores []ocfltest.Tree
				objects := 0
				for i, object := range c.copies {
					stores = append(stores, storeShapes[pair[min(i, 1)]].storeWith(object))
					objects += 5 + min(len(object), 1)
				}
				run(t, writeCopies(t, stores...)).expectAt(t, c.want...).expectObjects(t, objects).expectText(t, c.says)
			})
		}
	}
}

func TestReplicasInShardsGiveTheFindingsOfOneRun(t *testing.T) {
	for _, second := range []string{"layout", "another layout", "no layout"} {
		for _, c := range replicaCases()[:13] {
			t.Run(second+"/"+c.name, func(t *testing.T) {
				stores := []ocfltest.Tree{storeShapes["layout"].storeWith(c.copies[0])}
				for _, object := range c.copies[1:] {
					stores = append(stores, storeShapes[second].storeWith(object))
				}
				options := writeCopies(t, stores...)
				whole := run(t, options)
				merged, err := mergeShards(runShards(t, options, 3)...)
				succeeds(t, err)
				if merged.String() != whole.String() || !reflect.DeepEqual(merged.Copies, whole.Copies) {
					t.Errorf("merged:\n%s%+v\nwhole:\n%s%+v", merged, merged.Copies, whole, whole.Copies)
				}
			})
		}
	}
}

func TestEachCopyHasItsOwnFigures(t *testing.T) {
	r := run(t, copiesOf(t, replicated(3, ocfltest.Put("v1/content/a.txt", "alphA\n")), nil, replicated(1)))
	want := []report.Copy{
		{Path: "a", Objects: 6, InvalidObjects: 1, FilesVerified: 8, BytesVerified: 47, Complete: true},
		{Path: "b", Objects: 5, MissingObjects: 1, FilesVerified: 5, BytesVerified: 30, Complete: true},
		{
			Path: "c", Objects: 6, InvalidObjects: 1, BehindObjects: 1, FilesVerified: 6, BytesVerified: 36,
			Complete: true,
		},
	}
	if !reflect.DeepEqual(r.Copies, want) {
		t.Errorf("got  %+v\nwant %+v", r.Copies, want)
	}
}

func TestMisplacedOrRepeatedObjectInACopy(t *testing.T) {
	layout := storeShapes["layout"]
	misplaced, repeated := layout.storeWith(nil), layout.storeWith(replicated(3))
	misplaced.Add("aaa/bbb/ccc/elsewhere", replicated(2))
	repeated.Add("aaa/bbb/ccc/elsewhere", replicated(2))
	sound := layout.storeWith(replicated(3))
	run(t, writeCopies(t, sound, misplaced)).expectAt(t, "E083 b", "REP002 b").expectObjects(t, 12)
	run(t, writeCopies(t, misplaced, sound)).expectAt(t, "E083 a", "REP002 a").expectObjects(t, 12)
	run(t, writeCopies(t, sound, repeated)).expectAt(t, "E083 b", "E037 b").expectObjects(t, 13)
	run(t, writeCopies(t, repeated, sound)).expectAt(t, "E083 a", "E037 a").expectObjects(t, 13)
}

func setTimes(t *testing.T, dir string, when time.Time) {
	t.Helper()
	succeeds(t, filepath.WalkDir(dir, func(path string, _ fs.DirEntry, err error) error {
		return errors.Join(err, os.Chtimes(path, when, when))
	}))
}

func TestGrace(t *testing.T) {
	lastWeek, nextWeek := time.Now().AddDate(0, 0, -7), time.Now().AddDate(0, 0, 7)
	object := "a/" + ocfltest.ObjectPath(replicatedID)
	withNote := replicated(3, ocfltest.Put(noteFile, "x"))
	for _, c := range []struct {
		name    string
		replica ocfltest.Tree
		changed string
		to      time.Time
		want    rules.Severity
	}{
		{"new object", nil, "", time.Time{}, rules.Note},
		{"old object", nil, object, lastWeek, rules.Error},
		{"old object with a new version", nil, object + "/v1", lastWeek, rules.Error},
		{"time in the future", nil, object, nextWeek, rules.Error},
		{"new versions", replicated(1), object + "/v1", lastWeek, rules.Note},
		{"an old version and a new one", replicated(1), object + "/v2", lastWeek, rules.Error},
		{"new extension file", replicated(3), object + "/v3", lastWeek, rules.Note},
		{"old extension file", replicated(3), object + "/extensions", lastWeek, rules.Warning},
		{"another history", replicated(3, withMessage("x")), "", time.Time{}, rules.Error},
	} {
		t.Run(c.name, func(t *testing.T) {
			options := copiesOf(t, withNote, c.replica)
			options.Grace = "2d"
			if c.changed != "" {
				setTimes(t, c.changed, c.to)
			}
			if r := run(t, options); len(r.findings) != 1 || r.findings[0].Severity != c.want {
				t.Errorf("want one %s:\n%s", c.want, r)
			}
		})
	}
}

func TestOlderExtensionFileGetsTheFinding(t *testing.T) {
	options := copiesOf(t, replicated(1, ocfltest.Put(noteFile, "old")), replicated(1, ocfltest.Put(noteFile, "new")))
	setTimes(t, "a", time.Now().Add(-time.Hour))
	run(t, options).expectAt(t, "REP004 a").expectText(t, "note.txt differs from b/")
}

func TestRegistriesAreCompared(t *testing.T) {
	const config = "extensions/property-registry/config.json"
	registry := func(description string) ocfltest.Tree {
		return storeShapes["layout"].storeWith(nil).With(ocfltest.Put(config, `{"extensionName": "property-registry",
			"propertyRegistry": {"size": {"description": "`+description+`", "type": "number"}}}`))
	}
	run(t, writeCopies(t, registry("x"), registry("x"))).expectAt(t)
	run(t, writeCopies(t, registry("x"), storeShapes["layout"].storeWith(nil))).expectAt(t, "REP004 b")
	run(t, writeCopies(t, registry("x"), registry(`"`))).expectAt(t, "EXT001 b")
	options := writeCopies(t, registry("x"), registry("y"))
	setTimes(t, "b", time.Now().Add(-time.Hour))
	run(t, options).expectAt(t, "REP004 b")
}

func TestReplicasOfSomeObjects(t *testing.T) {
	object := "a/" + ocfltest.ObjectPath(replicatedID)
	options := copiesOf(t, replicated(3), replicated(2))
	succeeds(t, os.RemoveAll("a/"+ocfltest.ObjectPath("urn:example:2")[:3]))

	part := options
	part.Paths = []string{object}
	run(t, part).expectAt(t, "REP002 b").expectObjects(t, 2)
	options.IDs = []string{replicatedID}
	run(t, options).expectAt(t, "REP002 b").expectObjects(t, 2)
	options.IDs = []string{"urn:example:2"}
	run(t, options).expectAt(t, "REP001 a").expectObjects(t, 1)

	lone := writeCopies(t, replicated(3), storeShapes["layout"].storeWith(replicated(2)), replicated(1))
	run(t, lone).expectAt(t, "REP002 b", "REP002 c").expectObjects(t, 3)
}

func TestNoFixityVerifiesNoCopy(t *testing.T) {
	options := copiesOf(t, replicated(1, ocfltest.Remove("v1/content")), replicated(1))
	options.NoFixity = true
	run(t, options).expectAt(t, "E092 a").expectText(t, "but this run did not verify it")
}

func TestReplicaInAnArchive(t *testing.T) {
	options := copiesOf(t, replicated(3))
	packed := ocfltest.Tree{}
	packed.Add("store", storeShapes["another layout"].storeWith(replicated(2)))
	options.Replicas = []string{archivetest.Save(t, "store.zip", archivetest.Zip(t, packed, zip.Store))}
	run(t, options).expect(t, "REP002").expectObjects(t, 12)
}

func TestRootsOfADirectoryAreMatchedByPath(t *testing.T) {
	vault := func(first, second ocfltest.Tree) ocfltest.Tree {
		tree := ocfltest.Tree{}
		tree.Add("one", storeShapes["layout"].storeWith(first))
		tree.Add("two", storeShapes["no layout"].storeWith(second))
		return tree
	}
	run(t, writeCopies(t, vault(replicated(1), replicated(3)), vault(replicated(1), replicated(3)))).expectAt(t)
	run(t, writeCopies(t, vault(replicated(1), replicated(3)), vault(replicated(1), nil))).
		expectAt(t, "REP001 b").expectText(t, "b/two/urn_example_1:")
}

func TestOneRootIsNotComparedWithSeveral(t *testing.T) {
	root, several := storeShapes["layout"].storeWith(nil), ocfltest.Tree{}
	several.Add("one", root)
	several.Add("two", root)
	for _, stores := range [][]ocfltest.Tree{{root, several}, {several, root}} {
		_, err := tryRun(t, writeCopies(t, stores...))
		if err == nil || !strings.Contains(err.Error(), "holds several") {
			t.Errorf("got %v", err)
		}
	}
}

// Only a root needs its ids to be unique.
func TestObjectsThatShareAnIDAreMatchedByPath(t *testing.T) {
	both := func(first, second ocfltest.Tree) ocfltest.Tree {
		tree := storeShapes["no root"].storeWith(nil)
		tree.Add("first", first)
		tree.Add("second", second)
		return tree
	}
	sound := both(replicated(3), replicated(1))
	run(t, writeCopies(t, sound, sound)).expectAt(t).expectObjects(t, 14)
	run(t, writeCopies(t, sound, both(replicated(3), replicated(1, withMessage("x"))))).expectAt(t, "REP003 b")
	for _, partial := range []ocfltest.Tree{both(replicated(3), nil), both(nil, replicated(1))} {
		run(t, writeCopies(t, sound, partial)).expectAt(t, "REP001 b").expectObjects(t, 13)
		run(t, writeCopies(t, partial, sound)).expectAt(t, "REP001 a").expectObjects(t, 13)
	}
}

func TestCopyThatIsNotThere(t *testing.T) {
	sound := storeShapes["layout"].storeWith(replicated(1))
	for _, ids := range [][]string{nil, {replicatedID}} {
		for _, options := range []func() lint.Options{
			func() lint.Options { return writeCopies(t, sound, nil) },
			func() lint.Options { return writeCopies(t, nil, sound) },
			func() lint.Options {
				options := writeCopies(t, sound)
				options.Replicas = []string{"absent"}
				return options
			},
		} {
			o := options()
			o.IDs = ids
			r := run(t, o)
			if len(r.findings) != 1 || r.findings[0].Code == "REP001" || r.Complete && !r.Failed || r.Objects == 0 {
				t.Errorf("%+v: want one finding, and the other copy checked:\n%s", o, r)
			}
		}
	}
}

// The copies differ, so a run that passes has missed something.
func TestNoFailedCallHidesADifference(t *testing.T) {
	for _, second := range []string{"layout", "no layout"} {
		small := func(a storeShape, object ocfltest.Tree) ocfltest.Tree {
			tree := a.root()
			tree.Add(a.place(replicatedID), object)
			return tree
		}
		options := writeCopies(t,
			small(storeShapes["layout"], replicated(2)), small(storeShapes[second], replicated(1)))
		options.Jobs = 1
		counter := &storetest.Spy{}
		run(t, options.WithStorage(counter.Wrap)).expect(t, "REP002")
		for n := 1; n <= len(counter.Calls()); n++ {
			spy := &storetest.Spy{Before: storetest.FailAt(n, errors.New("input/output error"))}
			r := run(t, options.WithStorage(spy.Wrap))
			if r.Complete && r.codes() != "REP002" || strings.Contains(r.codes(), "REP001") {
				t.Errorf("%s: call %d failed, and the run gave:\n%s", second, n, r)
			}
			if unclosed := spy.Unclosed(); len(unclosed) > 0 {
				t.Errorf("%s: call %d failed, and these stayed open: %q", second, n, unclosed)
			}
		}
	}
}

func TestStoreIsNotItsOwnReplica(t *testing.T) {
	options := copiesOf(t, replicated(1), replicated(1))
	succeeds(t, os.Symlink("a", "link"))
	absolute, err := filepath.Abs("a")
	succeeds(t, err)
	inside := "a/" + ocfltest.ObjectPath(replicatedID)
	for _, replicas := range [][]string{{"a"}, {"link"}, {"./a/"}, {absolute}, {"."}, {inside}, {"b", "b/."}} {
		options.Replicas = replicas
		if _, err := tryRun(t, options); err == nil || !strings.Contains(err.Error(), "no separate copy") {
			t.Errorf("%q: got %v", replicas, err)
		}
	}
}

func TestReplicasInTheConfig(t *testing.T) {
	copiesOf(t, replicated(3), replicated(2), replicated(3))
	succeeds(t, os.WriteFile("config.yaml", []byte("paths: [a]\nreplicas: [b]\n"), 0o666))
	run(t, lint.Options{Config: "config.yaml"}).expectAt(t, "REP002 b")
	run(t, lint.Options{Config: "config.yaml", Replicas: []string{"c"}}).expectAt(t).expectObjects(t, 12)
	for _, other := range []string{"b", "c"} {
		run(t, lint.Options{Config: "config.yaml", Paths: []string{other}}).expectAt(t).expectObjects(t, 6)
	}
}

func TestBaselineHidesAMissingObjectOnlyInItsOwnCopy(t *testing.T) {
	options := copiesOf(t, replicated(1), nil, replicated(1))
	options.Baseline = saveShard(t, reportJSON(t, run(t, options)))
	run(t, options).expectAt(t)
	succeeds(t, os.RemoveAll("c/"+ocfltest.ObjectPath(replicatedID)[:3]))
	run(t, options).expectAt(t, "REP001 c")
}
