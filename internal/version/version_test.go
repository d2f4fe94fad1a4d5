package version

import (
	"runtime/debug"
	"testing"
)

func TestOf(t *testing.T) {
	ours := func(version string) debug.Module { return debug.Module{Path: module, Version: version} }
	for name, c := range map[string]struct {
		released string
		info     *debug.BuildInfo
		want     string
	}{
		"release":      {"v1.2.0", &debug.BuildInfo{Main: ours("v1.1.0")}, "v1.2.0"},
		"go install":   {"", &debug.BuildInfo{Main: ours("v1.1.0")}, "v1.1.0"},
		"as a library": {"", &debug.BuildInfo{Main: debug.Module{Path: "other", Version: "v9.0.0"}, Deps: []*debug.Module{new(ours("v1.0.0"))}}, "v1.0.0"},
		"without git":  {"", &debug.BuildInfo{Main: ours("(devel)")}, "devel"},
		"no info":      {"", nil, "devel"},
	} {
		if got := of(c.released, c.info); got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}
