// Package version knows which version of ocfl-lint is running.
package version

import (
	"cmp"
	_ "embed"
	"runtime/debug"
	"strings"
)

const module = "github.com/ocfl-lint/ocfl-lint"

// released is set by the linker in a release build.
var released string

// archived is filled in by git archive, which makes the source that the Action is built from.
//
//go:embed archived.txt
var archived string

// String returns the version without a leading "v". A build from a checkout has
// the version that Go derives from git, and is "devel" only if nothing tells.
func String() string {
	info, _ := debug.ReadBuildInfo()
	return strings.TrimPrefix(cmp.Or(released, ofArchive(archived), ofBuild(info), "devel"), "v")
}

// ofArchive reads a commit's id, followed by its description if a tag leads to it.
func ofArchive(text string) string {
	const shortID = 12
	commit, description, _ := strings.Cut(strings.TrimSpace(text), " ")
	switch {
	case strings.HasPrefix(commit, "$") || len(commit) < shortID:
		return ""
	case strings.HasPrefix(description, "v"):
		return description
	default:
		return "devel+" + commit[:shortID]
	}
}

func ofBuild(info *debug.BuildInfo) string {
	if info == nil {
		return ""
	}
	for _, m := range append([]*debug.Module{&info.Main}, info.Deps...) {
		if m.Path == module && m.Version != "(devel)" {
			return m.Version
		}
	}
	return ""
}
