package slash

import (
	"slices"
	"testing"
)

func TestWithinAndRelUndoJoin(t *testing.T) {
	for _, dir := range []string{"", "a", "a/b"} {
		for _, rest := range []string{"", "c", "c/d"} {
			if path := Join(dir, rest); !Within(dir, path) || Rel(dir, path) != rest {
				t.Errorf("%q and %q join to %q, which does not come apart again", dir, rest, path)
			}
		}
	}
	for _, outside := range []string{"", "a", "a/bc", "a/c"} {
		if Within("a/b", outside) {
			t.Errorf("%q is taken to be within a/b", outside)
		}
	}
}

func TestAncestors(t *testing.T) {
	for path, want := range map[string][]string{"": nil, "a": {""}, "a/b/c": {"", "a", "a/b"}} {
		if got := Ancestors(path); !slices.Equal(got, want) {
			t.Errorf("%q: got %q, want %q", path, got, want)
		}
	}
}

func TestLeadsDown(t *testing.T) {
	for path, want := range map[string]bool{
		"a/b": true, "...": true, "\xff": true,
		"": false, ".": false, "/a": false, "a/": false, "a//b": false, "a/../b": false,
	} {
		if LeadsDown(path) != want {
			t.Errorf("%q: want %t", path, want)
		}
	}
}
