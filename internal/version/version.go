// Package version knows which version of ocfl-lint is running.
package version

import (
	"cmp"
	_ "embed"
	"regexp"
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

// Unknown is the version of a build that was given no information, as with "go run" or -buildvcs=false.
const Unknown = "devel"

// String returns the version without a leading "v". For a build from a clone, it is the tag, or ends with the commit.
func String() string {
	info, _ := debug.ReadBuildInfo()
	return strings.TrimPrefix(cmp.Or(released, ofArchive(archived), ofBuild(info), Unknown), "v")
}

// ReleaseTag returns the tag of this release, or "" if this build is no release.
func ReleaseTag() string { return tagOf(String()) }

func tagOf(version string) string {
	// What follows a release, such as "1.2.3-4-gabc" or "1.2.4-0.20260101000000-abc", has more hyphens.
	if regexp.MustCompile(`^\d+\.\d+\.\d+(-[\w.]+)?$`).MatchString(version) {
		return "v" + version
	}
	return ""
}

const shortID = 12

// ofArchive reads a commit's id, followed by its description if a tag leads to it.
func ofArchive(text string) string {
	commit, description, _ := strings.Cut(strings.TrimSpace(text), " ")
	switch {
	case strings.HasPrefix(commit, "$") || len(commit) < shortID:
		return ""
	case strings.HasPrefix(description, "v"):
		return description
	default:
		return Unknown + "+" + commit[:shortID]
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
	// In a workspace (go.work), Go records the commit but derives no version from it.
	for _, setting := range info.Settings {
		if info.Main.Path == module && setting.Key == "vcs.revision" {
			return ofArchive(setting.Value)
		}
	}
	return ""
}
