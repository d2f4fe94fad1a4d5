package lint_test

import (
	"archive/zip"
	"bytes"
	"maps"
	"path/filepath"
	"slices"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/internal/store/archive/archivetest"
)

func TestFaultsOfArchives(t *testing.T) {
	object := ocfltest.NewObject("urn:example:1", ocfltest.Change{"a.txt": "alpha\n"}).Tree()
	with := func(name string) []byte {
		tree := ocfltest.Tree{name: object["v1/content/a.txt"]}
		maps.Copy(tree, object)
		return archivetest.Tar(t, tree)
	}
	stored, tar := archivetest.Zip(t, object, zip.Store), archivetest.Tar(t, object)
	wrapped := ocfltest.Tree{"__MACOSX/folder/._inventory.json": "fork"}
	wrapped.Add("folder", object)
	for name, test := range map[string]struct {
		data        []byte
		codes, path string
	}{
		"sound.zip":   {stored, "", ""},
		"wrapped.zip": {archivetest.Zip(t, wrapped, zip.Deflate), "", ""},
		"crc.zip":     {bytes.Replace(stored, []byte("alpha"), []byte("alphA"), 1), "E092", "/v1/content/a.txt"},
		"cut.zip":     {stored[:len(stored)-1], "RUN001", ""},
		"cut.tar":     {tar[:len(tar)-1024], "RUN001", ""},
		"twice.tar":   {with("./v1/content/a.txt"), "RUN001", ""},
		"leaving.tar": {with("../a.txt"), "RUN001", ""},
		"empty.tar":   {archivetest.Tar(t, nil), "E003 E063", ""},
	} {
		t.Run(name, func(t *testing.T) {
			file := archivetest.Save(t, name, test.data)
			for _, finding := range run(t, paths(file)).expect(t, test.codes).findings {
				if want := filepath.ToSlash(file) + test.path; finding.Path != want {
					t.Errorf("the path is %s, want %s", finding.Path, want)
				}
			}
		})
	}
}

func TestUnreadEntriesAreNotAlsoAbsent(t *testing.T) {
	packed := archivetest.Tar(t, ocfltest.Tree{"/store/0=ocfl_1.1": "ocfl_1.1\n"})
	if got := run(t, paths(archivetest.Save(t, "a.tar", packed))); !isOnlyUnchecked(got) {
		t.Errorf("got:\n%s", got)
	}
}

func TestAnEntryThatCannotBeUnpackedIsNotChecked(t *testing.T) {
	const name = "inventory.json.sha512"
	tree := ocfltest.NewObject("urn:example:a", ocfltest.Change{"a.txt": "a"}).Tree()
	packed := archivetest.Zip(t, tree, zip.Deflate)
	reader, err := zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
	succeeds(t, err)
	offset, err := reader.File[slices.IndexFunc(reader.File,
		func(f *zip.File) bool { return f.Name == name })].DataOffset()
	succeeds(t, err)
	packed[offset] = 0xff // no block has this type
	run(t, paths(archivetest.Save(t, "a.zip", packed))).expect(t, "RUN001")
}
