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

// checkout turns paths from the working directory into paths from the top of the
// repository, which is how GitHub reads those in annotations and in SARIF.
type checkout struct {
	workDir string
	// tops holds the top as it was named, and with links resolved.
	tops []string
}

// findCheckout takes GITHUB_WORKSPACE for the top if the working directory is in
// it, and otherwise the working directory itself.
func findCheckout() checkout {
	named, err := os.Getwd()
	if err != nil {
		return checkout{} // Relative paths then stay as they are.
	}
	workDir := resolved(named)
	if workspace := os.Getenv("GITHUB_WORKSPACE"); workspace != "" {
		if _, inside := beneath(resolved(workspace), workDir); inside {
			named = workspace
		}
	}
	return checkout{workDir, []string{named, resolved(named)}}
}

func resolved(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	return path
}

func beneath(top, path string) (string, bool) {
	relative, err := filepath.Rel(top, path)
	return filepath.ToSlash(relative), err == nil && filepath.IsLocal(relative)
}

// locate returns a path from the top, or else, with false, one from anywhere.
func (c checkout) locate(path string) (string, bool) {
	if store.IsRemote(path) {
		return path, false
	}
	path = filepath.Clean(filepath.FromSlash(path))
	if !filepath.IsAbs(path) {
		path = filepath.Join(c.workDir, path)
	}
	for _, top := range c.tops {
		if relative, inside := beneath(top, path); inside {
			return relative, true
		}
	}
	return filepath.ToSlash(path), filepath.IsLocal(path)
}

// uri spells a path for SARIF. GitHub refuses a whole upload for one scheme other
// than file, so an S3 address becomes a relative reference with its colon encoded.
func (c checkout) uri(path string) string {
	located, _ := c.locate(path)
	if filepath.IsAbs(located) {
		return (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(located, "/")}).String()
	}
	return strings.ReplaceAll((&url.URL{Path: located}).EscapedPath(), ":", "%3A")
}

// pin is where a finding is attached, in tools that want a line of an existing file.
type pin struct {
	path string
	// column is zero if unknown, and endColumn is one past the token.
	line, column, endColumn int
}

func pinOf(f rules.Finding) pin {
	if f.Anchor != "" || f.Line < 1 {
		return pin{path: cmp.Or(f.Anchor, f.Path), line: 1}
	}
	p := pin{path: f.Path, line: f.Line, column: max(f.Column, 0)}
	text, start, end := bounded(f.Excerpt)
	if p.column > 0 && end > start {
		p.endColumn = p.column + len([]rune(text[start:end]))
	}
	return p
}
