// Package version knows which version of ocfl-lint is running.
package version

import (
	"runtime/debug"
	"strings"
)

const module = "github.com/ocfl-lint/ocfl-lint"

// released is set by the linker in a release build.
var released string

// String returns the version without a leading "v". A build from a checkout has
// the version that Go derives from git, and is "devel" only if nothing tells.
func String() string {
	info, _ := debug.ReadBuildInfo()
	return strings.TrimPrefix(of(released, info), "v")
}

func of(released string, info *debug.BuildInfo) string {
	if released != "" {
		return released
	}
	if info != nil {
		for _, m := range append([]*debug.Module{&info.Main}, info.Deps...) {
			if m.Path == module && m.Version != "" && m.Version != "(devel)" {
				return m.Version
			}
		}
	}
	return "devel"
}
