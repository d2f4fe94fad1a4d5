package report

import (
	"cmp"
	"net/url"
	"os"
	"path/filepath"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// checkout turns paths from the working directory into paths from the top of the repository.
// GitHub needs those in annotations and in SARIF.
type checkout struct {
	workDir, top string
	// holdsRepositories is true if top is a workspace that is no repository itself.
	// That is so when actions/checkout was given a path.
	holdsRepositories bool
	// topAsNamed is top before links were resolved.
	topAsNamed string
}

// findCheckout takes GITHUB_WORKSPACE as the top if the working directory is in it, and otherwise the working
// directory.
func findCheckout() checkout {
	named, err := os.Getwd()
	if err != nil {
		return checkout{} // Relative paths then stay as they are.
	}
	workDir := resolveLinks(named)
	if workspace := os.Getenv("GITHUB_WORKSPACE"); workspace != "" {
		top := resolveLinks(workspace)
		if _, inside := beneath(top, workDir); inside {
			return checkout{workDir: workDir, top: top, topAsNamed: workspace, holdsRepositories: !isRepository(top)}
		}
	}
	return checkout{workDir: workDir, top: workDir, topAsNamed: named}
}

func isRepository(dir string) bool {
	_, err := os.Lstat(filepath.Join(dir, ".git"))
	return err == nil
}

// resolveLinks resolves the links in as much of a path as exists.
func resolveLinks(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	if parent := filepath.Dir(path); parent != path {
		return filepath.Join(resolveLinks(parent), filepath.Base(path))
	}
	return path
}

func beneath(top, path string) (string, bool) {
	relative, err := filepath.Rel(top, path)
	return filepath.ToSlash(relative), err == nil && filepath.IsLocal(relative)
}

// locate returns a path from the top of the repository. For a path outside, it returns an absolute one and false.
func (c checkout) locate(path string) (string, bool) {
	if !store.IsDiskPath(path) {
		return path, false
	}
	path = filepath.Clean(filepath.FromSlash(path))
	if !filepath.IsAbs(path) {
		path = filepath.Join(c.workDir, path)
	}
	if c.top != "" {
		// GitHub shows no file that is reached through a link, so the resolved path comes first.
		for _, try := range [][2]string{{c.top, resolveLinks(path)}, {c.top, path}, {c.topAsNamed, path}} {
			if relative, inside := beneath(try[0], try[1]); inside {
				return c.fromRepository(relative), true
			}
		}
	}
	return filepath.ToSlash(path), filepath.IsLocal(path)
}

// fromRepository cuts the directory of the outermost repository from a path in the workspace.
func (c checkout) fromRepository(path string) string {
	if c.holdsRepositories {
		for end := range len(path) + 1 {
			if (end == len(path) || path[end] == '/') && isRepository(filepath.Join(c.top, path[:end])) {
				return cmp.Or(strings.TrimPrefix(path[end:], "/"), ".")
			}
		}
	}
	return path
}

// uri returns a path as SARIF needs it. GitHub refuses a whole upload for one scheme other
// than file, so an S3 address becomes a relative reference with its colon encoded.
func (c checkout) uri(path string) string {
	located, _ := c.locate(path)
	if filepath.IsAbs(located) {
		return (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(located, "/")}).String()
	}
	return strings.ReplaceAll((&url.URL{Path: located}).EscapedPath(), ":", "%3A")
}

// fileLocation is where a finding is shown, in tools that need a line of an existing file.
type fileLocation struct {
	path string
	// column is zero if unknown, and endColumn is one past the token.
	line, column, endColumn int
}

func fileLocationOf(f rules.Finding) fileLocation {
	if f.Anchor != "" || f.Line < 1 {
		return fileLocation{path: cmp.Or(f.Anchor, f.Path), line: 1}
	}
	p := fileLocation{path: f.Path, line: f.Line, column: max(f.Column, 0)}
	text, start, end := clampExcerpt(f.Excerpt)
	if p.column > 0 && end > start {
		p.endColumn = p.column + len([]rune(text[start:end]))
	}
	return p
}
