package config

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// Glob is a pattern for paths, from the directory of the config file unless it
// is absolute or names a bucket. In an address of layers, that holds for each directory.
type Glob struct {
	// Pattern is as it was written.
	Pattern string
	Line    int

	clean  string
	origin *origin
}

func (o *origin) glob(pattern string, line int) (Glob, error) {
	g := Glob{Pattern: pattern, Line: line, origin: o}
	g.clean = store.MapDiskPaths(pattern, func(name string) string { return path.Clean(filepath.ToSlash(name)) })
	if !store.IsDiskPath(pattern) {
		g.clean = strings.TrimRight(g.clean, "/")
	}
	if !doublestar.ValidatePattern(g.clean) {
		return g, fmt.Errorf("%q is not a valid glob; close each [ and {, or put a backslash before it", pattern)
	}
	return g, nil
}

// Covers reports whether the glob matches name or a directory above it. The name
// is an address as the user would type it in the working directory.
func (g Glob) Covers(name string) bool {
	anywhere := g.clean == "**" || strings.HasPrefix(g.clean, "**/")
	switch {
	case !store.IsDiskPath(name) && anywhere:
		return covers(g.clean, name)
	case !store.IsDiskPath(name):
		fromConfig := func(name string) string {
			return filepath.ToSlash(g.origin.fromConfig(absolute(g.origin.working, name)))
		}
		pattern := store.MapDiskPaths(g.clean, func(name string) string { return fromConfig(g.locate(name)) })
		return !store.IsDiskPath(pattern) && covers(pattern, store.MapDiskPaths(name, fromConfig))
	case filepath.IsAbs(g.clean):
		return covers(g.clean, filepath.ToSlash(absolute(g.origin.working, name)))
	}
	name = filepath.ToSlash(g.origin.fromConfig(absolute(g.origin.working, name)))
	// Only ** can match "..".
	if !anywhere && leadingDotDots(name) != leadingDotDots(g.clean) {
		return false
	}
	return g.clean == "." || covers(g.clean, name)
}

// Base returns the path beneath which all of the glob's matches lie.
func (g Glob) Base() string {
	base := g.clean
	if strings.ContainsAny(base, `*?[{\`) {
		base, _ = doublestar.SplitPattern(base)
	}
	return store.MapDiskPaths(base, g.locate)
}

func leadingDotDots(name string) int {
	steps := 0
	for element := range strings.SplitSeq(name, "/") {
		if element != ".." {
			break
		}
		steps++
	}
	return steps
}

// covers also compares the pattern literally, because a path that is pasted from a report may hold brackets.
func covers(pattern, name string) bool {
	for {
		if pattern == name || doublestar.MatchUnvalidated(pattern, name) {
			return true
		}
		slash := strings.LastIndexByte(name, '/')
		if slash < 0 {
			return false
		}
		name = name[:slash]
	}
}

// expand returns the paths that the glob matches on disk, in order.
func (g Glob) expand() ([]string, error) {
	if !store.IsDiskPath(g.Pattern) {
		return []string{g.address()}, nil
	}
	if _, err := os.Lstat(g.locate(g.clean)); err == nil || !strings.ContainsAny(g.clean, `*?[{\`) {
		return []string{g.show(g.locate(g.clean))}, nil
	}
	base, pattern := doublestar.SplitPattern(g.clean)
	base = g.locate(base)
	matches, err := doublestar.Glob(os.DirFS(base), pattern,
		doublestar.WithFailOnIOErrors(), doublestar.WithNoFollow())
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("cannot look for %q: %w", g.Pattern, err)
	}
	if len(matches) == 0 {
		return nil, fmt.Errorf("nothing in %s matches the path %q", g.origin.configs[0], g.Pattern)
	}
	slices.Sort(matches)
	for i, match := range matches {
		matches[i] = g.show(filepath.Join(base, match))
	}
	return matches, nil
}

func (g Glob) locate(name string) string {
	if filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(g.origin.configs[0], name)
}

func (g Glob) show(name string) string {
	if !filepath.IsAbs(g.clean) {
		name = shorten(g.origin.working, name)
	}
	return filepath.ToSlash(name)
}

// address takes the pattern literally, and returns it as the user would type it from the working directory.
func (g Glob) address() string {
	return store.MapDiskPaths(g.Pattern, func(name string) string {
		if filepath.IsAbs(name) {
			return name
		}
		return g.show(g.locate(name))
	})
}
