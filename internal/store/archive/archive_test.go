package archive

import (
	"archive/zip"
	"context"
	"errors"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/store/archive/archivetest"
	"github.com/ocfl-lint/ocfl-lint/internal/store/storetest"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func opened(t *testing.T, name string, data []byte) *Archive {
	t.Helper()
	archive, err := Open(t.Context(), archivetest.Save(t, name, data))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { archive.Close() })
	return archive
}

func openError(t *testing.T, name string, data []byte) error {
	t.Helper()
	archive, err := Open(t.Context(), archivetest.Save(t, name, data))
	if err == nil {
		archive.Close()
	}
	return err
}

// unpack returns the regular files of an archive, each with its bytes or its error.
func unpack(dir store.Dir) ocfltest.Tree {
	tree := ocfltest.Tree{}
	for _, entry := range must(dir.List()) {
		switch entry.Kind {
		case store.Directory:
			for name, data := range unpack(must(dir.Sub(entry.Name))) {
				tree[path.Join(entry.Name, name)] = data
			}
		case store.Regular:
			data, err := storetest.ReadFile(dir, entry.Name)
			if tree[entry.Name] = data; err != nil {
				tree[entry.Name] = err.Error()
			}
		default:
		}
	}
	return tree
}

func checkFiles(t *testing.T, archive *Archive, want ocfltest.Tree) {
	t.Helper()
	if got := unpack(archive); !maps.Equal(got, want) {
		t.Errorf("got %.200q\nwant %.200q", got, want)
	}
}

func TestContract(t *testing.T) {
	for name, pack := range archivetest.Kinds {
		t.Run(name, func(t *testing.T) {
			storetest.Run(t, func(t *testing.T, tree ocfltest.Tree) store.Dir {
				t.Helper()
				return opened(t, name, pack(t, tree))
			})
		})
	}
}

func TestIs(t *testing.T) {
	for name, want := range map[string]bool{"a.zip": true, "A.TAR": true, "a.Tar.gz": true, "a.tgz": true, "a.gz": false, "zip": false} {
		if Is(name) != want {
			t.Errorf("Is(%q) is not %t", name, want)
		}
	}
}

func TestNames(t *testing.T) {
	long := strings.Repeat("long/", 80) + "é"
	for name, pack := range archivetest.Kinds {
		t.Run(name, func(t *testing.T) {
			archive := opened(t, name, pack(t, ocfltest.Tree{
				"./": "", "./dotted//a": "1", `win\dows`: "2", `unix/back\slash`: "3", long: "4", "hollow/": "",
				"__MACOSX/._a": "fork", "content/__MACOSX/a": "5",
				"../up": "x", "/abs": "x", `..\up`: "x", `C:\a`: "x", "a/../b": "x", ".": "x", strings.Repeat("n", maxName+1): "x",
				"./twice": "old", "twice": "new", "both": "x", "both/a": "6",
			}))
			checkFiles(t, archive, ocfltest.Tree{
				"dotted/a": "1", "win/dows": "2", `unix/back\slash`: "3", long: "4", "content/__MACOSX/a": "5", "twice": "new", "both/a": "6",
			})
			if info, err := archive.Stat("hollow"); err != nil || info.Kind != store.Directory {
				t.Errorf("the empty directory is %+v, %v", info, err)
			}
			want := []Problem{
				{".", errUnnamed}, {"../up", errLeaves}, {"/abs", errLeaves}, {"C:/a", errLeaves}, {"a/../b", errLeaves},
				{"both", errClash}, {strings.Repeat("n", 100) + "…", errLongName}, {"twice", errDuplicate},
			}
			if got := archive.Problems(); !slices.Equal(got, want) {
				t.Errorf("got %v\nwant %v", got, want)
			}
		})
	}
}

func TestNoTruncatedArchiveOpens(t *testing.T) {
	tree := ocfltest.Tree{"a": "alpha", "empty": "", "inner.zip": string(archivetest.Zip(t, ocfltest.Tree{"b": "beta"}, zip.Store))}
	for name, pack := range archivetest.Kinds {
		data := pack(t, tree)
		file := archivetest.Save(t, name, data)
		for size := range slices.Backward(data) {
			if err := os.Truncate(file, int64(size)); err != nil {
				t.Fatal(err)
			}
			if _, err := Open(t.Context(), file); !errors.Is(err, store.ErrDamaged) {
				t.Fatalf("%d of the %d bytes of %s give %v", size, len(data), name, err)
			}
		}
	}
}

func TestArchiveThatIsWrittenToIsNotDamage(t *testing.T) {
	file := archivetest.Save(t, "a.tar", archivetest.Tar(t, ocfltest.Tree{"a": "alpha"}))
	archive := must(Open(t.Context(), file))
	defer archive.Close()
	if err := os.Truncate(file, blockSize+2); err != nil {
		t.Fatal(err)
	}
	if _, err := storetest.ReadFile(archive, "a"); !errors.Is(err, store.ErrChanged) {
		t.Errorf("got %v", err)
	}
}

func TestOpenStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for name, pack := range archivetest.Kinds {
		if _, err := Open(ctx, archivetest.Save(t, name, pack(t, ocfltest.Tree{"a": "x"}))); !errors.Is(err, context.Canceled) {
			t.Errorf("%s gives %v", name, err)
		}
	}
}

// FuzzOpen looks for input that makes the readers panic or hang.
func FuzzOpen(f *testing.F) {
	for name, pack := range archivetest.Kinds {
		f.Add(pack(f, ocfltest.Tree{"a/b": "alpha", "c/": ""}), filepath.Ext(name) == ".zip")
	}
	f.Fuzz(func(t *testing.T, data []byte, isZip bool) {
		name := "a.tar"
		if isZip {
			name = "a.zip"
		}
		if archive, err := Open(t.Context(), archivetest.Save(t, name, data)); err == nil {
			defer archive.Close()
			unpack(archive)
		}
	})
}
