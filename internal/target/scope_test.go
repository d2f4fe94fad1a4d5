package target

import (
	"slices"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfl/detect"
)

func TestScope(t *testing.T) {
	var s Scope
	s.Add("a/b")
	for path, want := range map[string]struct{ entered, whole bool }{
		"": {true, false}, "a": {true, false}, "a/b": {true, true}, "a/b/c/d": {true, true}, "a/bc": {}, "x/y": {},
	} {
		if got := s.At(path); (got != nil) != want.entered || got.Whole() != want.whole {
			t.Errorf("%q: got %+v, want %+v", path, got, want)
		}
	}
	s.Add("a/x").Role = detect.Object
	if s.Add(""); !s.At("a").Whole() || s.At("a/x").Role != detect.Object {
		t.Error("widening a scope must take in its parts, and keep their roles")
	}
}

func TestDistinct(t *testing.T) {
	site := func(path string) Site { return Site{Path: path, Shown: path} }
	got := Distinct([]*Target{
		within(site("one/root/a"), "one/root", detect.Root),
		within(site("two/object"), "two/object", detect.Object),
		within(site("one/root/b"), "one/root", detect.Root),
		within(site("two"), "two", detect.Plain),
	})
	if len(got) != 2 || got[0].Path != "one/root" || got[1].Path != "two" {
		t.Fatalf("got %+v", got)
	}
	if names := got[0].Scope.Names(); !slices.Equal(names, []string{"a", "b"}) || got[0].Scope.Whole() {
		t.Errorf("the root's scope is %q", names)
	}
	if !got[1].Scope.At("object").Required {
		t.Error("a path that was named must still hold something")
	}
}
