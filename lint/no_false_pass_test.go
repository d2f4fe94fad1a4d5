package lint_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// generator makes the same stores and faults from the same seed.
type generator struct{ *rand.Rand }

func newGenerator(seed int) generator { return generator{rand.New(rand.NewPCG(uint64(seed), 0))} }

func oneOf[T any](d generator, choices ...T) T { return choices[d.IntN(len(choices))] }

func (d generator) soundRoot(objects int) ocfltest.Tree {
	var list []ocfltest.Object
	for i := range objects {
		object := ocfltest.Object{
			ID:               fmt.Sprint(oneOf(d, "urn:example:", "ark:/12345/", "https://example.org/a%20b?n="), i),
			Spec:             oneOf(d, "1.0", "1.1"),
			ContentDirectory: oneOf(d, "", "", "content", "data"),
			Fixity: oneOf(d, nil, nil, []string{"md5"}, []string{"sha1", "size"},
				[]string{"sha256", "blake2b-512", "sha512/256"}),
		}
		for range 1 + d.IntN(4) {
			object.Versions = append(object.Versions, d.change())
		}
		list = append(list, object)
	}
	return ocfltest.Root(list...)
}

func (d generator) change() ocfltest.Change {
	change := ocfltest.Change{}
	for range d.IntN(5) {
		name := oneOf(d, "", "", "a/", "a/b c/", "v1/", "logs/", "\u65e5\u672c/") +
			oneOf(d, "a.txt", "a-b", ".keep", "inventory.json", "0=ocfl_object_1.1", "caf\u00e9", "50%")
		// The sizes lie around the edges of hash blocks and of read buffers.
		data := make([]byte, oneOf(d, 0, 1, 111, 112, 127, 128, 129, 4096, 1<<16+1, d.IntN(300_000)))
		for i := range data {
			data[i] = byte(d.Uint32())
		}
		change[name] = oneOf(d, string(data), string(data), string(data), "the same bytes", ocfltest.Removed)
	}
	return change
}

func TestGeneratedStoresAreSound(t *testing.T) {
	for seed := range 10 {
		tree := newGenerator(seed).soundRoot(8)
		var files, bytes int64
		for name, data := range tree {
			if strings.Contains(name, "/content/") || strings.Contains(name, "/data/") {
				files, bytes = files+1, bytes+int64(len(data))
			}
		}
		got := run(t, paths(tree.TempDir(t))).expect(t, "")
		if !got.Complete || got.Objects != 8 || got.FilesVerified != files || got.BytesVerified != bytes {
			t.Errorf("seed %d has %d files of %d bytes, and gives %+v", seed, files, bytes, got.Summary)
		}
	}
}

// eachGeneratedStore runs test within each of a few stores, on the files that are
// protected: all but the root's own, of which only the declaration is.
func eachGeneratedStore(t *testing.T, test func(t *testing.T, d generator, protected ocfltest.Tree)) {
	t.Helper()
	for seed := range 4 {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			d := newGenerator(100 + seed)
			tree := d.soundRoot(3)
			t.Chdir(tree.TempDir(t))
			tree.Remove("ocfl_layout.json", "extensions")
			test(t, d, tree)
			run(t, paths(".")).expect(t, "")
		})
	}
}

// expectDamageAt wants an error at the file, or at the inventory that it is the
// sidecar of, and nothing in any other object.
func expectDamageAt(t *testing.T, name, how string) {
	t.Helper()
	got := run(t, paths("."))
	there := func(f rules.Finding) bool { return f.Path == name || f.Path+".sha512" == name }
	elsewhere := func(f rules.Finding) bool { return !strings.HasPrefix(name, f.ObjectPath) }
	if !got.Failed || !slices.ContainsFunc(got.findings, there) || slices.ContainsFunc(got.findings, elsewhere) {
		t.Errorf("%s %s, and gives:\n%s", name, how, got)
	}
}

func TestAnyFlippedBitIsFound(t *testing.T) {
	eachGeneratedStore(t, func(t *testing.T, d generator, protected ocfltest.Tree) {
		t.Helper()
		for _, name := range protected.Paths() {
			data := []byte(protected[name])
			if len(data) == 0 {
				continue
			}
			at := oneOf(d, 0, len(data)-1, d.IntN(len(data)), d.IntN(len(data)))
			data[at] ^= 1 << d.IntN(8)
			if path.Ext(name) == ".sha512" && at < 128 && strings.EqualFold(string(data), protected[name]) {
				continue // a digest is the same in capitals
			}
			ocfltest.Tree{name: string(data)}.Write(t, ".")
			expectDamageAt(t, name, fmt.Sprintf("has %#x at %d", data[at], at))
			ocfltest.Tree{name: protected[name]}.Write(t, ".")
		}
	})
}

func TestAnyRemovedFileIsFound(t *testing.T) {
	eachGeneratedStore(t, func(t *testing.T, _ generator, protected ocfltest.Tree) {
		t.Helper()
		for _, name := range protected.Paths() {
			succeeds(t, os.Remove(name))
			expectDamageAt(t, name, "was removed")
			ocfltest.Tree{name: protected[name]}.Write(t, ".")
		}
	})
}

func TestAnyAddedFileIsFound(t *testing.T) {
	eachGeneratedStore(t, func(t *testing.T, d generator, protected ocfltest.Tree) {
		t.Helper()
		for _, dir := range directoriesOf(protected) {
			for range 3 {
				name := dir + "/" + oneOf(d, "stray", ".DS_Store", ".git", ".keep", "inventory.json",
					"inventory.json.md5", "inventory.json~", "v9", "logs")
				if _, err := os.Lstat(name); err == nil {
					continue
				}
				ocfltest.Tree{name: oneOf(d, "", "the same bytes")}.Write(t, ".")
				expectDamageAt(t, name, "was added")
				succeeds(t, os.Remove(name))
			}
		}
	})
}

// directoriesOf returns all the directories beneath the top of a tree.
func directoriesOf(tree ocfltest.Tree) []string {
	dirs := map[string]bool{}
	for name := range tree {
		for dir := path.Dir(name); dir != "."; dir = path.Dir(dir) {
			dirs[dir] = true
		}
	}
	return slices.Sorted(maps.Keys(dirs))
}
