package repair_test

import (
	"fmt"
	"os"
	"path"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
)

func drawObject(t *rapid.T) tree {
	names := rapid.SampledFrom([]string{"a.txt", "b.txt", "d/c.txt", "d/e/f", "é.txt", ".DS_Store", "inventory.json"})
	texts := rapid.SampledFrom([]string{
		"", "one\n", "one\ntwo", "one\r\ntwo\r\n", "\uFEFFone\n", "\x00\n\xFF", "three",
	})
	return ocfltest.Object{
		ID:               id,
		Versions:         rapid.SliceOfN(rapid.Custom(drawChange(names, texts)), 1, 3).Draw(t, "versions"),
		Spec:             rapid.SampledFrom([]string{"1.1", "1.0"}).Draw(t, "spec"),
		Algorithm:        rapid.SampledFrom([]string{"sha512", "sha256"}).Draw(t, "algorithm"),
		ContentDirectory: rapid.SampledFrom([]string{"", "data"}).Draw(t, "content directory"),
		Fixity:           rapid.SampledFrom([][]string{nil, {"md5"}}).Draw(t, "fixity"),
		Padding:          rapid.SampledFrom([]int{0, 3}).Draw(t, "padding"),
	}.Tree()
}

func drawChange(names, texts *rapid.Generator[string]) func(*rapid.T) ocfltest.Change {
	return func(t *rapid.T) ocfltest.Change { return rapid.MapOfN(names, texts, 1, 3).Draw(t, "files") }
}

func isContent(file string) bool { return strings.Count(file, "/") >= 2 }

// damageOne damages a file in one of the ways that fix can repair.
func damageOne(t *rapid.T, files tree, file string) {
	text := files[file]
	ways := []func(){
		func() { delete(files, file) },
		func() { files[file] = cutInHalf(text) },
		func() { files[file] = "\uFEFF" + text },
		func() { files[file] = "garbage" },
		func() {
			if text != "" { // only the first half, since a sidecar may end in any white space
				at := rapid.IntRange(0, len(text)/2).Draw(t, "offset")
				files[file] = text[:at] + string([]byte{text[at] ^ 1}) + text[at+1:]
			}
		},
		func() { files[path.Join(path.Dir(file), "Thumbs.db")] = "junk" },
	}
	if isContent(file) {
		ways = append(ways,
			func() { files[file] = toCRLF(text) },
			func() { files[file] = text + "\n" },
			func() { files.Move(file, file+".moved") },
		)
	}
	ways[rapid.IntRange(0, len(ways)-1).Draw(t, "way for "+file)]()
}

// drawBench returns a bench in a directory of its own, which the returned function removes.
func drawBench(t *testing.T, store tree, replicas ...tree) (*bench, func()) {
	t.Helper()
	b := newBench(t, store, replicas...)
	return b, func() { b.must(os.RemoveAll(b.dir)) }
}

func TestRepairableDamageToOneCopyIsUndone(outer *testing.T) {
	outer.Parallel()
	rapid.Check(outer, func(t *rapid.T) {
		sound := drawObject(t)
		damaged := sound.With()
		// One of the current inventory's four files stays. Without all four, other bytes might be another history.
		inventories := slices.DeleteFunc(sound.Paths(), func(file string) bool {
			return isContent(file) || !strings.HasPrefix(path.Base(file), inventory+".")
		})
		spared := rapid.SampledFrom([]string{inventories[0], inventories[len(inventories)-1]}).Draw(t, "spared")
		for _, file := range rapid.SliceOfNDistinct(rapid.SampledFrom(sound.Paths()), 1, 6, rapid.ID).Draw(t, "files") {
			if file != spared {
				damageOne(t, damaged, file)
			}
		}
		b, cleanUp := drawBench(outer, inRoot(damaged), inRoot(sound))
		defer cleanUp()
		got := b.apply()
		if paths := differences(b.read("store"), inRoot(sound)); paths != nil {
			t.Fatalf("%q differ after %+v\n%s", paths, got.Repairs, got.words())
		}
		if lost := b.lost(damaged); lost != nil {
			t.Fatalf("lost the bytes of %q", lost)
		}
	})
}

// vandalize does anything at all to a file, including forgeries that keep sidecars true.
func vandalize(t *rapid.T, files, other tree) {
	if len(files) == 0 {
		return
	}
	file := rapid.SampledFrom(files.Paths()).Draw(t, "file")
	from := rapid.SampledFrom(other.Paths()).Draw(t, "file of another object")
	ways := []func(){
		func() { damageOne(t, files, file) },
		func() { files.Remove(strings.Split(file, "/")[0]) },
		func() { files[file] = other[from] },
		func() { files.Edit(file, func(string) string { return other[from] }) },
		func() {
			files.Edit(file, func(text string) string { return strings.Replace(text, "a.txt", "b.txt", 1) })
		},
		func() { files[file+".copy"] = files[file] },
		func() { files[file+"/beneath"] = files[file]; delete(files, file) },
		func() {
			version := strings.Split(from, "/")[0]
			for name, text := range other.Sub(version) {
				files[version+"/"+name] = text
			}
		},
	}
	ways[rapid.IntRange(0, len(ways)-1).Draw(t, "way")]()
	for _, name := range files.Paths() { // a path cannot be both a file and a directory
		if len(files.Sub(name)) > 0 {
			delete(files, name)
		}
	}
}

// verified returns the files that some digest in the object proves, going by the text alone: each file that matches
// its sidecar, that sidecar if it is well-formed, and the content that such an inventory lists.
func verified(files tree) tree {
	proved := tree{}
	for file, text := range files {
		for _, algorithm := range []string{"sha512", "sha256"} {
			sidecar := file + "." + algorithm
			line := strings.Fields(files[sidecar])
			if isContent(file) || !slices.Equal(line, []string{ocfltest.Digest(algorithm, text), inventory}) {
				continue
			}
			proved[file], proved[sidecar] = text, files[sidecar]
			compact := strings.Join(strings.Fields(text), "")
			for content, bytes := range files {
				entry := fmt.Sprintf(`"%s":["%s"`, ocfltest.Digest(algorithm, bytes), content)
				if isContent(content) && strings.Contains(compact, entry) {
					proved[content] = bytes
				}
			}
		}
	}
	return proved
}

func TestNoDamageMakesFixChangeAVerifiedFile(outer *testing.T) {
	outer.Parallel()
	rapid.Check(outer, func(t *rapid.T) {
		sound, other := drawObject(t), drawObject(t)
		here, there := sound.With(), rapid.SampledFrom([]tree{sound, sound, other}).Draw(t, "replica").With()
		for range rapid.IntRange(1, 5).Draw(t, "times here") {
			vandalize(t, here, other)
		}
		for range rapid.IntRange(0, 2).Draw(t, "times there") {
			vandalize(t, there, other)
		}
		b, cleanUp := drawBench(outer, inRoot(here), inRoot(there))
		defer cleanUp()
		b.edits = rapid.Bool().Draw(t, "edits")
		got := b.apply()
		now := b.read("store").Sub(ocfltest.ObjectPath(id))
		for file, text := range verified(here) {
			if after, present := now[file]; after != text || !present {
				t.Fatalf("%s verified, and was changed by %+v", file, got.Repairs)
			}
		}
		if lost := b.lost(here); lost != nil {
			t.Fatalf("lost the bytes of %q", lost)
		}
		if paths := differences(b.read("copy"), inRoot(there)); paths != nil {
			t.Fatalf("the replica changed at %q", paths)
		}
		if strings.Contains(got.codes(), "RUN") {
			t.Fatalf("something was not checked: %+v", got.findings)
		}
	})
}
