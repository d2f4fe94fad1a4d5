package tree_test

import (
	"errors"
	"maps"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/store/tree"
)

// model maps each directory to the kinds of its entries.
type model map[string]map[string]store.Kind

func (m model) add(names []string, kind store.Kind) {
	for i, name := range names {
		parent, path := strings.Join(names[:i], "/"), strings.Join(names[:i+1], "/")
		if m[path] == nil && (i < len(names)-1 || kind == store.Directory) {
			m[path] = map[string]store.Kind{}
		}
		m[parent][name] = store.Regular
		if m[path] != nil {
			m[parent][name] = store.Directory
		}
	}
}

func TestAgreesWithNestedMaps(t *testing.T) {
	// "-" and "." sort before "/", and "0" after it.
	element := rapid.SampledFrom([]string{"a", "a-", "a.b", "a0", "b", "longer-than-a-stride"})
	rapid.Check(t, func(t *rapid.T) {
		var items []tree.Item[int]
		want := model{"": {}}
		for _, names := range rapid.SliceOf(rapid.SliceOfN(element, 1, 3)).Draw(t, "paths") {
			kind := rapid.SampledFrom([]store.Kind{store.Regular, store.Directory}).Draw(t, "kind")
			items = append(items, tree.Item[int]{Path: strings.Join(names, "/"), Kind: kind})
			want.add(names, kind)
		}
		built, _ := tree.Build(items)
		for dir, kinds := range want {
			var entries []store.Entry
			for _, name := range slices.Sorted(maps.Keys(kinds)) {
				entries = append(entries, store.Entry{Name: name, Kind: kinds[name]})
			}
			if got := built.List(dir); !slices.Equal(got, entries) {
				t.Fatalf("List(%q) = %v, want %v", dir, got, entries)
			}
			name := element.Draw(t, "name")
			item, found := built.Lookup(strings.TrimPrefix(dir+"/"+name, "/"))
			if kind, there := kinds[name]; found != there || item.Kind != kind {
				t.Fatalf("Lookup of %q in %q = %v, %v", name, dir, item, found)
			}
		}
	})
}

func TestConflicts(t *testing.T) {
	built, conflicts := tree.Build([]tree.Item[int]{
		{Path: "twice", Value: 1},
		{Path: "both/inner"},
		{Path: "dir", Kind: store.Directory},
		{Path: "dir", Kind: store.Directory},
		{Path: "twice", Value: 2},
		{Path: "both", Kind: store.Symlink},
	})
	if len(conflicts) != 2 ||
		conflicts[0].Item.Path != "both" || !errors.Is(conflicts[0].Err, tree.ErrClash) ||
		conflicts[1].Item.Value != 1 || !errors.Is(conflicts[1].Err, tree.ErrDuplicate) {
		t.Errorf("conflicts = %v", conflicts)
	}
	if item, _ := built.Lookup("twice"); item.Value != 2 {
		t.Errorf("kept %v, want the later item", item)
	}
}
