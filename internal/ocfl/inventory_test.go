package ocfl

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
)

func TestVersionNames(t *testing.T) {
	for name, next := range map[VersionName]VersionName{
		"v1": "v2", "v9": "v10", "v009": "v010", "v99999999999999999999": "v100000000000000000000",
	} {
		if name.Next() != next || !name.Precedes(next) || name.Compare(next) >= 0 {
			t.Errorf("%s is followed by %s, want %s", name, name.Next(), next)
		}
	}
	for _, name := range []VersionName{"", "v", "1", "V1", "v-1", "v1.0", "v١"} {
		if name.Valid() {
			t.Errorf("%q passes for a version's name", name)
		}
	}
}

func TestPathFaultOf(t *testing.T) {
	for path, want := range map[string]PathFault{
		"a/b": {}, "...": {}, `a\b`: {}, "": {BadElement: true}, "a//b": {BadElement: true},
		"a/../b": {BadElement: true}, "./a": {BadElement: true},
		"/": {
			OuterSlash: true}, "/a": {OuterSlash: true}, "a/": {OuterSlash: true},
		"//a": {OuterSlash: true, BadElement: true},
	} {
		if got := PathFaultOf(path); got != want {
			t.Errorf("%q: got %+v, want %+v", path, got, want)
		}
	}
}

func history(versions, files int) ocfltest.Tree {
	changes := []ocfltest.Change{{}}
	for i := range files {
		changes[0][fmt.Sprintf("data/table-%d.csv", i)] = fmt.Sprint(i)
	}
	for v := 1; v < versions; v++ {
		changes = append(changes, ocfltest.Change{fmt.Sprintf("data/table-%d.csv", v%files): fmt.Sprint("version ", v)})
	}
	return ocfltest.NewObject("urn:example:tables", changes...).Tree()
}

func parseText(text string, base *Inventory) *Inventory {
	return ParseInventory(Document{}, []byte(text), base)
}

func TestRepeatedBlocksAreShared(t *testing.T) {
	tree := history(3, 2)
	earlier := strings.Replace(tree["v2/inventory.json"], `"created"`, ` "created"`, 1)
	inv := parseText(earlier, parseText(tree["inventory.json"], nil))
	if len(inv.Versions) != 2 || inv.Versions[0].Shared || !inv.Versions[1].Shared {
		t.Errorf("want only v2 shared: %+v", inv.Versions)
	}
}

// dump lists all that a check can learn of an inventory's versions.
func dump(inv *Inventory) string {
	var out strings.Builder
	fmt.Fprintln(&out, inv.Top, inv.ID, inv.Head, inv.FixityBlock, inv.KeyProblems)
	fmt.Fprintln(&out, slices.Collect(inv.Manifest.Paths()), inv.Doc.Flaws(), inv.Doc.Excess)
	for i := range inv.Versions {
		v := &inv.Versions[i]
		for _, token := range []jsondoc.Token{v.Block, v.Created, v.Message, v.UserName, v.UserAddress, v.State.Block} {
			if token.Kind != jsondoc.Absent {
				fmt.Fprintln(&out, v.Name, v.Offset, token.Kind, token.Text, token.Offset+v.Shift)
			}
		}
		for path := range v.State.Paths() {
			fmt.Fprintln(&out, path.Text, path.Offset+v.Shift, v.State.DigestOf(path), inv.ManifestEntry(v, path.Entry))
		}
	}
	return out.String()
}

// FuzzInventory shows that sharing blocks with the root inventory changes nothing.
func FuzzInventory(f *testing.F) {
	const root = `{"id":"a","manifest":{"0":["v1/content/a"],"1":["v2/content/b"]},` +
		`"versions":{"v1":{"state":{"0":["a"]}},"v2":{"message":"é","state":{"1":["b"],"2":["c"]}}}}`
	for _, edit := range [][2]string{
		{
			"", ""}, {`"0":["v1`, `"2":["v1`}, {`}},"v2"`, `}}"v2"`}, {`}},"v2"`, `}}},"v2"`},
		{`"v2":{`, "\"v2\" :\n{"}, {`"v2"`, `"v1"`},
		{`"a"`, "\"\xe9\""}, {`}}}}`, `}}},"fixity":{"md5":{"0":[1]}}}`}, {`}}}}`, `}}`}, {`}}}}`, `}},}}`},
	} {
		f.Add(root, strings.Replace(root, edit[0], edit[1], 1))
	}
	f.Fuzz(func(t *testing.T, root, earlier string) {
		if shared, alone := dump(parseText(earlier, parseText(root, nil))),
			dump(parseText(earlier, nil)); shared != alone {
			t.Fatalf("with a base:\n%s\nwithout:\n%s", shared, alone)
		}
	})
}

func BenchmarkParseInventory(b *testing.B) {
	wide, deep := history(1, 20_000), history(100, 100)
	for _, c := range []struct {
		name, text string
		base       *Inventory
	}{
		{"wide", wide["inventory.json"], nil},
		{"deep", deep["v99/inventory.json"], nil},
		{"deep, sharing", deep["v99/inventory.json"], parseText(deep["inventory.json"], nil)},
	} {
		b.Run(c.name, func(b *testing.B) {
			raw := []byte(c.text)
			b.SetBytes(int64(len(raw)))
			b.ReportAllocs()
			for b.Loop() {
				if !ParseInventory(Document{}, raw, c.base).Usable() {
					b.Fatal("the inventory was refused")
				}
			}
		})
	}
}
