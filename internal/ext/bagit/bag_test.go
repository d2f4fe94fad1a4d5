package bagit

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
)

// Package rules/bag has the table tests of each flaw.

const (
	declaration = "BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n"
	md5OfNone   = "d41d8cd98f00b204e9800998ecf8427e"
)

// memory is a bag's files. It notes what Open asks for.
type memory struct {
	files     map[string]string
	paths     []string
	read      []int
	unchecked []string
}

func open(files map[string]string) (*Bag, *memory) {
	m := &memory{files: files, paths: slices.Sorted(maps.Keys(files))}
	return Open(m.paths, m), m
}

func (m *memory) Read(file int) ([]byte, bool) {
	m.read = append(m.read, file)
	return []byte(m.files[m.paths[file]]), true
}

func (m *memory) Unchecked(file int, reason string) {
	m.unchecked = append(m.unchecked, m.paths[file]+": "+reason)
}

func TestLimitsAreReported(t *testing.T) {
	manyManifests := map[string]string{DeclarationName: declaration}
	for i := range MaxManifests + 1 {
		manyManifests[fmt.Sprintf("manifest-a%02d.txt", i)] = ""
	}
	for want, files := range map[string]map[string]string{
		"manifest-a64.txt: its bag has more than 64 manifests": manyManifests,
		"fetch.txt: it has more than 10000000 lines": {
			DeclarationName: declaration, FetchName: strings.Repeat("\n", MaxLines),
		},
	} {
		if _, source := open(files); !slices.Equal(source.unchecked, []string{want}) {
			t.Errorf("got %q, want %q", source.unchecked, want)
		}
	}
}

func TestManyFlawsOfOneKindAreCounted(t *testing.T) {
	b, _ := open(map[string]string{DeclarationName: declaration, "manifest-md5.txt": strings.Repeat("junk\n", 25)})
	if flaws := b.Manifests[0].Flaws; len(flaws) != 10 || flaws[9].More != 15 {
		t.Errorf("got %+v, want 10 flaws, and 15 more at the last", flaws)
	}
}

func TestPatterns(t *testing.T) {
	for _, c := range []struct {
		pattern, name string
		want          bool
	}{
		{"*", "a/b", true},
		{"a.txt", "a.txt", true},
		{"a.txt", "a.txt2", false},
		{"data/*.tif", "data/a/b.tif", true},
		{"data/*.tif", "data/a.tiff", false},
		{"a*a", "a", false},
		{"a*b*b", "abb", true},
		{"a*b*b", "ab", false},
		{"[a]?", "[a]?", true},
		{"data/src/*", "data/src/", true},
		{"data/*", "data/src/", true},
		{"data/doc/*", "data/src/", false},
	} {
		if choice := (Choice{Allowed: []string{c.pattern}}); choice.Allows(c.name) != c.want {
			t.Errorf("%q allows %q: %v", c.pattern, c.name, !c.want)
		}
	}
}

func FuzzOpen(f *testing.F) {
	f.Add(declaration, md5OfNone+"  data/a\n", "A: b\n c\nPayload-Oxum: 0.1", "urn:b - data/b", "data/a")
	f.Add("BagIt-Version: 0.97\rTag-File-Character-Encoding: UTF-16\r", "\xFE\xFF\x00a", " a", "a 1 /data/", "data/%0A")
	f.Add("\uFEFF"+declaration, `\`+md5OfNone+` *./data\a/../%25`, ":", "\xFF\xFEa\x00", "data/e\u0301")
	f.Fuzz(func(t *testing.T, declaration, manifest, info, fetch, path string) {
		files := map[string]string{path: ""}
		maps.Copy(files, map[string]string{
			DeclarationName: declaration, InfoName: info, EarlyInfoName: info, FetchName: fetch,
			"manifest-md5.txt": manifest, "tagmanifest-md5.txt": manifest,
		})
		b, source := open(files)
		for _, file := range source.read {
			if !slices.ContainsFunc(NeedsOf(b.Paths).TagFiles, func(n NeededFile) bool { return n.File == file }) {
				t.Errorf("%s was read, but NeedsOf does not name it", b.Paths[file])
			}
		}
		checkOffsets(t, &b.Declaration.TagFile, &b.Fetch.TagFile, &b.Info.TagFile)
		for _, m := range b.Manifests {
			checkOffsets(t, &m.TagFile)
			for i, entry := range m.Entries {
				checkListing(t, entry.Listing, m.OfPayload)
				if m.Entry(entry.Listing) != &m.Entries[i] {
					t.Errorf("%s cannot find its own entry for %q", m.Name, entry.Path)
				}
			}
		}
		for _, entry := range b.Fetch.Entries {
			checkListing(t, entry.Listing, true)
		}
	})
}

func checkOffsets(t *testing.T, files ...*TagFile) {
	t.Helper()
	for _, file := range files {
		for _, flaw := range file.Flaws {
			if flaw.Offset > len(file.Doc.Text) {
				t.Errorf("%s: %+v lies outside the text", file.Name, flaw)
			}
		}
	}
}

func checkListing(t *testing.T, listing Listing, ofPayload bool) {
	t.Helper()
	leadsOut := listing.File == Absent && slices.Contains(strings.Split(listing.Path, "/"), "..")
	if leadsOut || IsPayload(listing.Path) != ofPayload {
		t.Errorf("%q was accepted (payload: %v)", listing.Path, ofPayload)
	}
}

func FuzzProfile(f *testing.F) {
	f.Add(`{"Bag-Info": {"A": {"values": ["b"]}}, "Tag-Files-Required": ["a/"], "Tag-Files-Allowed": ["a*b*"]}`)
	f.Fuzz(func(t *testing.T, text string) {
		for _, choice := range ReadProfile(jsondoc.Parse([]byte(text)).Root).Choices() {
			for _, name := range choice.Required {
				if !choice.Permits(name) {
					t.Errorf("%s refuses %q, which is required", choice.AllowedKey, name)
				}
			}
		}
	})
}
