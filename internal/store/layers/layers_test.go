package layers

import (
	"archive/zip"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"pgregory.net/rapid"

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

func id(n int) string { return fmt.Sprint(1750000000000 + n) }

var suffixes = []string{"", ".closed", ".tar", ".zip", ".dmftar"}

// vault packs each layer as its name says.
func vault(tb testing.TB, layers map[string]ocfltest.Tree) ocfltest.Tree {
	tb.Helper()
	packed := ocfltest.Tree{}
	for name, files := range layers {
		switch path.Ext(name) {
		case ".tar":
			packed[name] = string(archivetest.Tar(tb, files))
		case ".zip":
			packed[name] = string(archivetest.Zip(tb, files, zip.Deflate))
		case ".dmftar":
			dotted := ocfltest.Tree{"./": "", "./dmftar-cache.1/list": "x"}
			for file, data := range files {
				dotted["./"+file] = data
			}
			packed[name+"/0000/"+name+".tar"] = string(archivetest.Tar(tb, dotted))
		default:
			packed[name+"/"] = ""
			packed.Add(name, files)
		}
	}
	return packed
}

func openAt(t *testing.T, dir store.Dir) (*Stack, error) {
	t.Helper()
	stack, err := Open(t.Context(), []Directory{{Dir: dir, Shown: "vault"}})
	if err == nil {
		t.Cleanup(func() { stack.Close() })
	}
	return stack, err
}

func opened(t *testing.T, packed ocfltest.Tree) (stack *Stack, top string) {
	t.Helper()
	top = packed.TempDir(t)
	return must(openAt(t, must(disk.Open(top)))), top
}

// unpack returns the files and the empty directories, with an error in place of bytes that cannot be read.
func unpack(dir store.Dir) ocfltest.Tree {
	files := ocfltest.Tree{}
	for _, entry := range must(dir.List()) {
		if entry.Kind != store.Directory {
			data, err := storetest.ReadFile(dir, entry.Name)
			if files[entry.Name] = data; err != nil {
				files[entry.Name] = err.Error()
			}
		} else if inside := unpack(must(dir.Sub(entry.Name))); len(inside) > 0 {
			files.Add(entry.Name, inside)
		} else {
			files[entry.Name+"/"] = ""
		}
	}
	return files
}

func expect(t *testing.T, dir store.Dir, want ocfltest.Tree) {
	t.Helper()
	if got := unpack(dir); !maps.Equal(got, want) {
		t.Errorf("got %.80q\nwant %.80q", got, want)
	}
}

func TestContract(t *testing.T) {
	storetest.Run(t, func(t *testing.T, files ocfltest.Tree) store.Dir {
		t.Helper()
		layers := map[string]ocfltest.Tree{id(0) + ".tar": {}}
		for i, file := range files.Paths() {
			name := id(1+i%len(suffixes)) + suffixes[i%len(suffixes)]
			if layers[name] == nil {
				layers[name] = ocfltest.Tree{}
			}
			layers[name][file], layers[id(0)+".tar"][file] = files[file], "outdated"
		}
		stack, _ := opened(t, vault(t, layers))
		return stack
	})
}

func TestLayersAreLikeUnpackingThemInOrder(t *testing.T) {
	directory := rapid.SliceOfN(rapid.SampledFrom([]string{"a", "a-", "a.b", "a0", "é"}), 0, 3)
	rapid.Check(t, func(r *rapid.T) {
		want := ocfltest.Tree{"0=ocfl_1.1": ""}
		layers := map[string]ocfltest.Tree{id(0) + ".tar": maps.Clone(want)}
		for n := range rapid.IntRange(1, 5).Draw(r, "layers") {
			files := ocfltest.Tree{}
			for _, names := range rapid.SliceOfN(directory, 0, 30).Draw(r, "files") {
				files[path.Join(append(names, "a.txt")...)] = id(n)
			}
			layers[id(n+1)+".tar"] = files
			maps.Copy(want, files)
		}
		stack, _ := opened(t, vault(t, layers))
		if got := unpack(stack); !maps.Equal(got, want) {
			r.Fatalf("got %q\nwant %q", got, want)
		}
		stack.Close()
	})
}

func TestWhichEntriesAreLayers(t *testing.T) {
	packed := vault(t, map[string]ocfltest.Tree{
		id(1) + ".tar":       {"top": "1", "filled/": "", "empty/": "", "longer": "13 digits"},
		id(2) + ".zip":       {"reopened": "old", "deleted when it was open again": "x"},
		id(2):                {"reopened": "new"},
		id(3) + ".closed":    {"filled/file": "3"},
		id(4) + ".zip":       {},
		id(5):                {},
		id(6) + ".partial":   {"half": "x"},
		"10000000000000.tar": {"longer": "14 digits"},
		"123456789012":       {"too short": "x"},
	})
	maps.Copy(packed, ocfltest.Tree{id(3) + ".tar": "being written", id(7) + ".tar.bak": "x", id(1) + ".tar.md5": "x",
		"README": "x"})
	stack, _ := opened(t, packed)
	expect(t, stack, ocfltest.Tree{"top": "1", "empty/": "", "reopened": "new", "filled/file": "3",
		"longer": "14 digits"})
	for file, want := range map[string]string{
		"top": "vault/" + id(1) + ".tar/top", "filled": "vault/" + id(3) + ".closed/filled", "lost": "", "": "",
	} {
		if got, _ := stack.ShowInLayer(file); got != want {
			t.Errorf("%q is shown as %q, want %q", file, got, want)
		}
	}
}

func TestNothingOpensWithoutAllLayers(t *testing.T) {
	first := vault(t, map[string]ocfltest.Tree{id(1) + ".tar": {"top": "x"}})
	dmftar := vault(t, map[string]ocfltest.Tree{id(2) + ".dmftar": {"a": "x"}})
	dmftar[id(2)+".dmftar/0001/more"] = ""
	for want, extra := range map[string]ocfltest.Tree{
		"cut short":                           {id(2) + ".tar": first[id(1)+".tar"][:600]},
		"other layers that cannot be read: 1": {id(2) + ".zip": "", id(3) + ".zip": ""},
		"has the same id":                     {id(2) + "/": "", id(2) + ".closed/": ""},
		"it is named like a layer":            {id(2) + ".tar.zst": "x"},
		"several volumes":                     dmftar,
		"no such file":                        {id(2) + ".dmftar/": ""},
	} {
		packed := maps.Clone(first)
		maps.Copy(packed, extra)
		_, err := openAt(t, must(disk.Open(packed.TempDir(t))))
		failure, named := errors.AsType[*Error](err)
		if !named || !strings.HasPrefix(failure.Layer, "vault/"+id(2)) ||
			!strings.Contains(err.Error(), want) && !errors.Is(err, fs.ErrNotExist) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	for want, packed := range map[error]ocfltest.Tree{errNoLayers: {"README": ""},
		errNoRoot: {id(2) + "/object/v2/a": "x"}} {
		if _, err := openAt(t, must(disk.Open(packed.TempDir(t)))); !errors.Is(err, want) {
			t.Errorf("got %v, want %v", err, want)
		}
	}
}

func TestEntriesThatAreLeftOutAreNamed(t *testing.T) {
	stack, _ := opened(t, vault(t, map[string]ocfltest.Tree{
		id(1) + ".tar": {"top": "x", "../out": "x", "both/file": "x"}, id(2): {"both": "x"},
	}))
	var names []string
	for _, problem := range stack.Problems() {
		names = append(names, problem.Name)
	}
	if want := []string{"vault/" + id(1) + ".tar/../out", "vault/" + id(2) + "/both"}; !slices.Equal(names, want) {
		t.Errorf("got %q, want %q", names, want)
	}
}

func TestLayersThatChangeDuringARun(t *testing.T) {
	stack, top := opened(t, vault(t, map[string]ocfltest.Tree{
		id(1) + ".tar": {"top": "x", "object/v1": "1", "object/head": "1", "other/v1": "1"},
		id(2):          {"object/v2": "2", "object/head": "2"},
	}))
	object := must(stack.Sub("object"))
	want := ocfltest.Tree{"v1": "1", "v2": "2", "head": "2"}
	change := func(what, file string, do func()) {
		t.Helper()
		do()
		if _, err := storetest.ReadFile(object, file); file != "" && !errors.Is(err, store.ErrChanged) {
			t.Errorf("%s gives %v", what, err)
		}
		object.Refresh()
		expect(t, object, want)
		expect(t, must(stack.Sub("object")), want)
	}
	write := func(name string, files ocfltest.Tree) {
		must(0, os.CopyFS(top+"/new", os.DirFS(vault(t, map[string]ocfltest.Tree{name: files}).TempDir(t))))
		must(0, errors.Join(os.Rename(filepath.Join(top, "new", name), filepath.Join(top, name)),
			os.Remove(top+"/new")))
	}
	if object.Refresh(); stack.refreshed.count > 0 {
		t.Error("a view is kept although nothing changed")
	}
	change("closing", "v2", func() {
		must(0, os.Rename(filepath.Join(top, id(2)),
			filepath.Join(top, id(2)+".closed")))
	})
	change("archiving", "v2", func() {
		write(id(2)+".zip", ocfltest.Tree{"object/v2": "2", "object/head": "2"})
		must(0, os.RemoveAll(filepath.Join(top, id(2)+".closed")))
	})
	change("a new layer", "", func() {
		write(id(3), ocfltest.Tree{"object/v3": "3", "object/head": "3"})
		want["v3"], want["head"] = "3", "3"
	})
	change("archiving again", "v1", func() {
		stack.readers.Close()
		write(id(1)+".tar", ocfltest.Tree{"top": "x", "object/v1": strings.Repeat("1", 999)})
		want["v1"] = strings.Repeat("1", 999)
	})
}

// countingDir counts the open archives, and the reads that index them.
type countingDir struct {
	store.Dir
	open, indexReads atomic.Int64
}

type countedFile struct {
	store.FileAt
	in *countingDir
}

func (d *countingDir) OpenAt(path string) (store.FileAt, error) {
	d.open.Add(1)
	return countedFile{must(d.Dir.(store.RandomAccess).OpenAt(path)), d}, nil
}

func (f countedFile) ReadAt(p []byte, offset int64) (int, error) {
	if offset == 0 {
		f.in.indexReads.Add(1)
	}
	return f.FileAt.ReadAt(p, offset)
}

func (f countedFile) Close() error {
	f.in.open.Add(-1)
	return f.FileAt.Close()
}

func TestFewArchivesStayOpenAndEachIsIndexedOnce(t *testing.T) {
	layers, want := map[string]ocfltest.Tree{}, ocfltest.Tree{}
	for n := range 3 * maxIdleArchives {
		layers[id(n)+".tar"] = ocfltest.Tree{fmt.Sprint("a", n): id(n), fmt.Sprint("b/", n): id(n)}
		maps.Copy(want, layers[id(n)+".tar"])
	}
	dir := &countingDir{Dir: must(disk.Open(vault(t, layers).TempDir(t)))}
	stack := must(openAt(t, dir))
	expect(t, stack, want)
	stack.Refresh()
	expect(t, stack, want)
	if open, indexed := dir.open.Load(), dir.indexReads.Load(); open != maxIdleArchives ||
		indexed != int64(len(layers)) {
		t.Errorf("%d of %d archives are open, and %d were indexed", open, len(layers), indexed)
	}
	if stack.Close(); dir.open.Load() != 0 {
		t.Errorf("Close leaves %d open", dir.open.Load())
	}
}

// BenchmarkOpen indexes and merges 100 layers of 1,000 files.
func BenchmarkOpen(b *testing.B) {
	layers := map[string]ocfltest.Tree{}
	for n := range 100 {
		files := ocfltest.Tree{"0=ocfl_1.1": ""}
		for i := range 1000 {
			files[fmt.Sprint(ocfltest.ObjectPath(fmt.Sprint(n, "-", i/10)), "/v1/content/", i)] = ""
		}
		layers[id(n)+".tar"] = files
	}
	top := vault(b, layers).TempDir(b)
	b.ReportAllocs()
	for b.Loop() {
		stack := must(Open(b.Context(), []Directory{{Dir: must(disk.Open(top))}}))
		b.ReportMetric(float64(len(stack.first.data))/100_000, "table-B/file")
		stack.Close()
	}
}
