package target

import (
	"cmp"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// Show returns a path beneath a shown directory as the user would type it.
func Show(dir, rest string) string {
	switch {
	case rest == "":
		return dir
	case dir == ".":
		return rest
	default:
		return strings.TrimSuffix(dir, "/") + "/" + rest
	}
}

// Shortener returns a function that spells shown paths at or beneath dir in the
// shortest way. That matters where dir is above the working directory.
func Shortener(dir string) func(shown string) string {
	here, err := workingDirectory()
	if err != nil || strings.ReplaceAll(dir+"/", "../", "") != "" {
		return func(shown string) string { return shown }
	}
	return func(shown string) string {
		if short, err := filepath.Rel(here, filepath.Join(here, shown)); err == nil {
			return filepath.ToSlash(short)
		}
		return shown
	}
}

// showAbove spells the directory that lies rest above a site.
func showAbove(site Site, rest string) string {
	shown := site.Shown
	if rest == "" {
		return shown
	}
	if !store.IsDiskPath(shown) {
		return strings.TrimSuffix(shown, "/"+rest)
	}
	above := path.Join(shown, strings.Repeat("../", strings.Count(rest, "/")+1))
	resolved, err := resolve(shown, true)
	if !strings.HasSuffix(filepath.ToSlash(resolved), "/"+site.Path) { // the site is not the link, but where that leads
		resolved, err = resolve(shown, false)
	}
	outer, ends := strings.CutSuffix(filepath.ToSlash(resolved), "/"+rest)
	if spelt, _ := resolve(above, false); err != nil || !ends || filepath.ToSlash(spelt) == outer {
		return above
	}
	// The typed path leads through a link, so only the real one is right.
	if here, err := workingDirectory(); err == nil && !filepath.IsAbs(shown) {
		if relative, err := filepath.Rel(here, outer); err == nil {
			return filepath.ToSlash(relative)
		}
	}
	return outer
}

func resolve(name string, keepLast bool) (string, error) {
	last := ""
	if keepLast {
		name, last = filepath.Split(name)
	}
	// Links go first: ".." after one leads to the parent of where it points.
	resolved, err := filepath.EvalSymlinks(cmp.Or(name, "."))
	if err == nil && !filepath.IsAbs(resolved) {
		var here string
		if here, err = workingDirectory(); filepath.VolumeName(resolved) == "" && !os.IsPathSeparator(resolved[0]) {
			resolved = filepath.Join(here, resolved)
		} else {
			resolved, err = filepath.Abs(resolved)
		}
	}
	return filepath.Join(resolved, last), store.WithoutPath(err)
}

func workingDirectory() (string, error) {
	here, err := os.Getwd()
	if err != nil {
		return "", fmt.Errorf("the working directory is unknown: %w", err)
	}
	return filepath.EvalSymlinks(here)
}

// Tidy returns a typed path in the form that reports show.
func Tidy(name string) string {
	if !store.IsDiskPath(name) {
		name = strings.TrimRight(name, "/")
	}
	return store.MapDiskPaths(name, func(path string) string { return filepath.ToSlash(filepath.Clean(path)) })
}

// Contains reports whether one typed path is another, or lies above it.
func Contains(outer, inner string) bool {
	full := func(name string) string {
		name = store.MapDiskPaths(name, func(path string) string {
			if resolved, err := resolve(path, false); err == nil {
				return resolved
			}
			return path
		})
		return strings.Trim(Tidy(name), "/")
	}
	// A path in layers cannot be resolved, since no one directory holds it.
	return slash.Within(full(outer), full(inner)) || !store.IsDiskPath(outer) && slash.Within(Tidy(outer), inner)
}
