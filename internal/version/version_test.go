package version

import (
	"archive/zip"
	"io/fs"
	"os"
	"path/filepath"
	"runtime/debug"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/git/gittest"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
)

func TestOfBuild(t *testing.T) {
	ours := func(version string) debug.Module { return debug.Module{Path: module, Version: version} }
	commit := []debug.BuildSetting{{Key: "vcs.revision", Value: "0123456789abcdef"}}
	other := debug.Module{Path: "other", Version: "v9.0.0"}
	for name, c := range map[string]struct {
		info *debug.BuildInfo
		want string
	}{
		"go install":     {&debug.BuildInfo{Main: ours("v1.1.0")}, "v1.1.0"},
		"as a library":   {&debug.BuildInfo{Main: other, Deps: []*debug.Module{new(ours("v1.0.0"))}}, "v1.0.0"},
		"without git":    {&debug.BuildInfo{Main: ours("(devel)")}, ""},
		"in a workspace": {&debug.BuildInfo{Main: ours("(devel)"), Settings: commit}, "devel+0123456789ab"},
		"no info":        {nil, ""},
	} {
		if got := ofBuild(c.info); got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

func TestOnlyAReleaseHasATag(t *testing.T) {
	for version, want := range map[string]string{
		"1.2.3": "v1.2.3", "1.2.3-rc.1": "v1.2.3-rc.1", "1.2.3+dirty": "", "1.2.3-4-gabcdef0": "",
		"0.0.0-20260101000000-0123456789ab": "", "devel": "",
	} {
		if got := tagOf(version); got != want {
			t.Errorf("%s gives %q, want %q", version, got, want)
		}
	}
}

func TestASourceArchiveKnowsItsVersion(t *testing.T) {
	if ofArchive(archived) != "" {
		t.Skip("this source is itself from an archive, and has lost the placeholder")
	}
	const file = "internal/version/archived.txt"
	attributes, err := os.ReadFile("../../.gitattributes")
	if err != nil {
		t.Fatal(err)
	}
	r := gittest.New(t)
	commit := r.Commit(ocfltest.Tree{".gitattributes": string(attributes), file: archived})
	expect := func(want string) {
		t.Helper()
		name := filepath.Join(t.TempDir(), "source.zip")
		r.Git("archive", "--output", name, "HEAD")
		source, err := zip.OpenReader(name)
		if err != nil {
			t.Fatal(err)
		}
		defer source.Close()
		if text, err := fs.ReadFile(source, file); err != nil || ofArchive(string(text)) != want {
			t.Errorf("%q (%v) gives %q, want %q", text, err, ofArchive(string(text)), want)
		}
	}
	expect("devel+" + commit[:12])
	r.Git("tag", "v1.2.3")
	expect("v1.2.3")
}
