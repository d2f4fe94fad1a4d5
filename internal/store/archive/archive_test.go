package archive

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"io"
	"maps"
	"math"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/store/archive/archivetest"
	"github.com/ocfl-lint/ocfl-lint/internal/store/disk"
	"github.com/ocfl-lint/ocfl-lint/internal/store/storetest"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func openPath(ctx context.Context, file string) (*Archive, error) {
	dir := must(disk.Open(filepath.Dir(file)))
	defer dir.Close()
	return Open(ctx, dir, filepath.Base(file), file)
}

func opened(t *testing.T, name string, data []byte) *Archive {
	t.Helper()
	archive, err := openPath(t.Context(), archivetest.Save(t, name, data))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { archive.Close() })
	return archive
}

func openError(t *testing.T, name string, data []byte) error {
	t.Helper()
	archive, err := openPath(t.Context(), archivetest.Save(t, name, data))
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
	for name, want := range map[string]bool{
		"a.zip": true, "A.TAR": true, "a.Tar.gz": true, "a.tgz": true, "a.tar.zst": true, "a.gz": false, "zip": false,
	} {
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
				"/": "", "./": "", "./dotted//a": "1", `win\dows`: "2", `unix/back\slash`: "3", long: "4",
				"hollow/":      "",
				"__MACOSX/._a": "fork", "content/__MACOSX/a": "5",
				"../up": "x", "/abs": "x", `..\up`: "x", `C:\a`: "x", "a/../b": "x", ".": "x",
				strings.Repeat("n", maxName+1): "x",
				"./twice":                      "old", "twice": "new", "both": "x", "both/a": "6",
			}))
			checkFiles(t, archive, ocfltest.Tree{
				"dotted/a": "1", "win/dows": "2", `unix/back\slash`: "3", long: "4", "content/__MACOSX/a": "5",
				"twice": "new", "both/a": "6",
			})
			if info, err := archive.Stat("hollow"); err != nil || info.Kind != store.Directory {
				t.Errorf("the empty directory is %+v, %v", info, err)
			}
			want := []Problem{
				{
					".", errUnnamed}, {"../up", errOutside}, {"/abs", errOutside}, {"C:/a", errOutside},
				{"a/../b", errOutside},
				{"both", errClash}, {strings.Repeat("n", 100) + "…", errLongName}, {"twice", errDuplicate},
			}
			if got := archive.Problems(); !slices.Equal(got, want) {
				t.Errorf("got %v\nwant %v", got, want)
			}
		})
	}
}

func TestNoTruncatedArchiveOpens(t *testing.T) {
	tree := ocfltest.Tree{"a": "alpha", "empty": "",
		"inner.zip": string(archivetest.Zip(t, ocfltest.Tree{"b": "beta"}, zip.Store))}
	for name, pack := range archivetest.Kinds {
		data := pack(t, tree)
		file := archivetest.Save(t, name, data)
		for size := range slices.Backward(data) {
			if err := os.Truncate(file, int64(size)); err != nil {
				t.Fatal(err)
			}
			if _, err := openPath(t.Context(), file); !errors.Is(err, store.ErrDamaged) {
				t.Fatalf("%d of the %d bytes of %s give %v", size, len(data), name, err)
			}
		}
	}
}

func TestArchiveThatIsWrittenToIsNotDamage(t *testing.T) {
	file := archivetest.Save(t, "a.tar", archivetest.Tar(t, ocfltest.Tree{"a": "alpha"}))
	archive := must(openPath(t.Context(), file))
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
		if _, err := openPath(ctx, archivetest.Save(t, name, pack(t, ocfltest.Tree{"a": "x"}))); !errors.Is(err,
			context.Canceled) {
			t.Errorf("%s gives %v", name, err)
		}
	}
}

func TestOtherFormatsAreNamedAndNotCalledDamaged(t *testing.T) {
	for _, f := range formats[2:] {
		for _, name := range []string{"a.tar", "a.zip", "a" + f.suffixes[0]} {
			err := openError(t, name, []byte(f.magic+strings.Repeat("packed", 200)))
			if err == nil || errors.Is(err, store.ErrDamaged) || !strings.Contains(err.Error(), f.name+" format") {
				t.Errorf("%s as %s gives %v", f.name, name, err)
			}
		}
	}
	err := openError(t, "a.tar", archivetest.Zip(t, ocfltest.Tree{"a": "x"}, zip.Store))
	if err == nil || !strings.HasSuffix(err.Error(), "must end in .zip") {
		t.Errorf("a zip as a.tar gives %v", err)
	}
	tree := ocfltest.Tree{"BZh is how bzip2 starts": "x"}
	checkFiles(t, opened(t, "a.tar", archivetest.Tar(t, tree)), tree)
}

func TestArchiveInAnArchive(t *testing.T) {
	tree := ocfltest.Tree{"a": "alpha"}
	for name, pack := range archivetest.Kinds {
		outer := opened(t, "outer.zip", archivetest.Zip(t, ocfltest.Tree{name: string(pack(t, tree))}, zip.Deflate))
		inner := must(Open(t.Context(), outer, name, name))
		checkFiles(t, inner, tree)
		inner.Close()
	}
}

// failingFile fails each read that reaches an offset.
type failingFile struct {
	store.FileAt
	from int64
}

var errDevice = errors.New("the device failed")

func (f *failingFile) ReadAt(p []byte, offset int64) (int, error) {
	if offset+int64(len(p)) > f.from {
		return 0, errDevice
	}
	return f.FileAt.ReadAt(p, offset)
}

func (f *failingFile) Section(offset, length int64) io.ReadCloser {
	return io.NopCloser(io.NewSectionReader(f, offset, length))
}

func TestReadErrorIsNotDamage(t *testing.T) {
	for _, name := range []string{"stored.zip", "deflated.zip", "plain.tar"} {
		path := archivetest.Save(t, name, archivetest.Kinds[name](t, ocfltest.Tree{"a": "alpha"}))
		file := &failingFile{FileAt: must(disk.NewFileAt(must(os.Open(path))))}
		reader := NewReader(file)
		if _, _, err := reader.Scan(t.Context(), name); !errors.Is(err, errDevice) || errors.Is(err, store.ErrDamaged) {
			t.Errorf("the index of %s gives %v", name, err)
		}
		file.from = math.MaxInt64
		entries, _, _ := reader.Scan(t.Context(), name)
		file.from = 0
		if _, err := storetest.ReadFile(entries.Dir(files{reader}), "a"); !errors.Is(err, errDevice) {
			t.Errorf("an entry of %s gives %v", name, err)
		}
		reader.Close()
	}
}

func TestModificationTime(t *testing.T) {
	when := time.Date(2024, 5, 6, 7, 8, 10, 0, time.UTC)
	var packed bytes.Buffer
	writer := zip.NewWriter(&packed)
	must(writer.CreateHeader(&zip.FileHeader{Name: "a", Modified: when}))
	must(0, writer.Close())
	for name, data := range map[string][]byte{
		"a.zip": packed.Bytes(), "a.tar": rawTar(tar.Header{Name: "a", ModTime: when}),
	} {
		if got := must(opened(t, name, data).Stat("a")).Modified; got != when.Unix() {
			t.Errorf("%s gives %d", name, got)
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
		if archive, err := openPath(t.Context(), archivetest.Save(t, name, data)); err == nil {
			defer archive.Close()
			unpack(archive)
		}
	})
}
