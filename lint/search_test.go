package lint_test

import (
	"archive/zip"
	"bytes"
	"slices"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/git/gittest"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/internal/store/archive/archivetest"
	"github.com/ocfl-lint/ocfl-lint/internal/store/s3/s3test"
	"github.com/ocfl-lint/ocfl-lint/internal/store/storetest"
	"github.com/ocfl-lint/ocfl-lint/lint"
)

// shelf holds one open object, four objects in archives, and archives that are none of a search's business.
func shelf(t *testing.T) ocfltest.Tree {
	t.Helper()
	object := func(id string) ocfltest.Object { return ocfltest.NewObject(id, ocfltest.Change{"a.zip": "content"}) }
	damaged, wrapped := object("urn:damaged").Tree(), ocfltest.Tree{}
	damaged["v1/content/a.zip"] = "Content"
	wrapped.Add("folder", ocfltest.Root(object("urn:1"), object("urn:2")))
	tree := ocfltest.Tree{
		"shelf/damaged.zip":     string(archivetest.Zip(t, damaged, zip.Deflate)),
		"shelf/sound.tar":       string(archivetest.Tar(t, object("urn:sound").Tree())),
		"shelf/deeper/root.tgz": string(archivetest.Gzip(t, archivetest.Tar(t, wrapped))),
		"shelf/deeper/docs.zip": string(archivetest.Zip(t, ocfltest.Tree{"manual.txt": "x"}, zip.Store)),
		"shelf/._sound.tar":     "attributes from macOS",
		"shelf/store/spec.zip":  "a root may hold any file",
	}
	tree.Add("shelf/store", ocfltest.Root(object("urn:open")))
	return tree
}

func TestSearchOpensArchivesOnlyWhenAsked(t *testing.T) {
	tree := shelf(t)
	tree["open.yaml"], tree["exclude.yaml"] = "archives: true", "exclude: ['**/*.zip', '**/*.t*']"
	t.Chdir(tree.TempDir(t))
	run(t, paths("shelf")).expect(t, "RUN011 RUN011").expectObjects(t, 1).
		expectText(t, `shelf: warning RUN011: 2 archives`)
	run(t, paths("shelf/deeper")).expect(t, "E003 E063 RUN011")
	run(t, lint.Options{Paths: []string{"shelf"}, Config: "exclude.yaml"}).expect(t, "")

	s3test.Start(t, tree)
	spy := &storetest.Spy{}
	for _, options := range []lint.Options{
		lint.Options{Paths: []string{"shelf"}, Archives: true}.WithStorage(spy.Wrap),
		{Paths: []string{"shelf"}, Config: "open.yaml"},
		{Paths: []string{"shelf"}, Archives: true, NoCache: true},
		{Paths: []string{"s3://vault/shelf"}, Archives: true, S3PathStyle: true},
	} {
		run(t, options).expect(t, "E092").expectObjects(t, 5).expectText(t, "shelf/damaged.zip/v1/content/a.zip: ")
	}
	if open := spy.Unclosed(); len(open) > 0 {
		t.Errorf("%q stay open", open)
	}
	run(t, lint.Options{Paths: []string{"shelf"}, Archives: true, IDs: []string{"urn:2"}}).expect(t, "").
		expectObjects(t, 1)
}

func TestArchivesThatASearchCannotRead(t *testing.T) {
	object := ocfltest.NewObject("urn:a", ocfltest.Change{"a.txt": "alpha"}).Tree()
	packed := string(archivetest.Zip(t, object, zip.Store))
	object["../outside"] = "x"
	t.Chdir(ocfltest.Tree{
		"cut.zip": packed[:100], "other.tar.zst": "\x28\xb5\x2f\xfd", "leaving.tar": string(archivetest.Tar(t, object)),
		"outer.tar": string(archivetest.Tar(t, ocfltest.Tree{"inner.zip": packed})),
	}.TempDir(t))
	run(t, lint.Options{Archives: true}).expect(t, "RUN001 RUN001 RUN001 RUN011").expectObjects(t, 1).
		expectText(t, "cut.zip: ", "zstd format", `"../outside"`, "only if the outer one is named")
	run(t, lint.Options{Paths: []string{"outer.tar"}, Archives: true}).expect(t, "").expectObjects(t, 1)
}

func TestLedgerKnowsObjectsInArchives(t *testing.T) {
	t.Chdir(shelf(t).TempDir(t))
	nightly := lint.Options{Paths: []string{"shelf"}, Archives: true, Ledger: "fixity.db"}
	run(t, nightly).expectObjects(t, 5).expectText(t, "E092")
	nightly.Archives = false
	run(t, nightly).expect(t, "HIS005 RUN011 RUN011") // an unopened archive stays damaged, and is not lost
	nightly.Archives, nightly.Recheck = true, true
	run(t, nightly).expect(t, "E092").expectObjects(t, 1)
}

func TestEveryEntryThatIsReadMustPassItsCRC(t *testing.T) {
	tree := ocfltest.Root(ocfltest.NewObject("urn:a", ocfltest.Change{"a": "alpha", "empty": ""},
		ocfltest.Change{"b": "b"}))
	for _, method := range []uint16{zip.Store, zip.Deflate} {
		packed := archivetest.Zip(t, tree, method)
		for _, name := range tree.Paths() {
			const crcBeforeName = 30 // in the central directory
			damaged := slices.Clone(packed)
			damaged[bytes.LastIndex(damaged, []byte(name+"PK"))-crcBeforeName]++
			if got := run(t, paths(archivetest.Save(t, "a.zip", damaged))); got.Complete && !got.Failed {
				t.Errorf("a wrong CRC of %s passes", name)
			}
		}
	}
}

func TestEmptyDirectoryBesideRoots(t *testing.T) {
	root := ocfltest.Root(ocfltest.NewObject("urn:a", ocfltest.Change{"a.txt": "alpha"}))
	tree := ocfltest.Tree{
		"mnt/a/": "", "mnt/c/.DS_Store": "x", "mnt/lost+found/": "", "mnt/.snapshot/": "", "mnt/docs/empty/": "",
		"config.yaml": "exclude: [mnt/a]",
	}
	tree.Add("mnt/b", root)
	t.Chdir(tree.TempDir(t))
	run(t, paths("mnt")).expect(t, "RUN013 RUN013").expectText(t, "mnt/a: warning", "mnt/c: warning")
	run(t, lint.Options{Config: "config.yaml"}).expect(t, "RUN013")
	run(t, paths("mnt/b")).expect(t, "")
}

func TestPrefixWithoutKeysIsNoEmptyDirectory(t *testing.T) {
	tree := bucketStore(200)
	s3test.Start(t, tree).Inject(s3test.Uploading("store/unfinished/"))
	run(t, inBucket("store")).expect(t, "").expectObjects(t, 200)
	tree["store/unfinished/"] = ""
	s3test.Start(t, tree)
	run(t, inBucket("store")).expect(t, "E073")
}

func TestArchivesInGit(t *testing.T) {
	r := workTree{gittest.New(t)}
	t.Chdir(r.Dir)
	pack := func(name, folder string, object ocfltest.Object) {
		tree := ocfltest.Tree{}
		tree.Add(folder, object.Tree())
		r.Write(ocfltest.Tree{name: string(archivetest.Zip(t, tree, zip.Deflate))})
	}
	pack("a.zip", "folder", trackedObject("a", 1))
	r.Commit(nil)
	options := lint.Options{Archives: true}
	pack("a.zip", "renamed", trackedObject("a", 2))
	r.inEachMode(t, options, 1, "")
	r.Remove("a.zip")
	pack("b.zip", "renamed", trackedObject("a", 2))
	r.inEachMode(t, options, 1, "")
	pack("b.zip", "renamed", forgedObject("a"))
	r.inEachMode(t, options, 1, "HIS001")
	r.Remove("b.zip")
	r.inEachMode(t, options, 0, "HIS003")
}
