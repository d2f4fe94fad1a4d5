package main

import (
	"cmp"
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spf13/cobra/doc"
)

var (
	manDir     = flag.String("man-dir", "", "keep the man pages in this directory, which must be absolute")
	manVersion = flag.String("man-version", "devel", "the version that the man pages name")
)

// TestManPages is also how a release gets them. As a command, their Markdown
// library would slow down every start of the program.
func TestManPages(t *testing.T) {
	dir, root := cmp.Or(*manDir, t.TempDir()), newRootCommand()
	root.DisableAutoGenTag = true
	header := &doc.GenManHeader{Section: "1", Source: "ocfl-lint " + *manVersion, Manual: "ocfl-lint manual"}
	if err := doc.GenManTree(root, header, dir); err != nil {
		t.Fatal(err)
	}
	for page, flag := range map[string]string{"ocfl-lint.1": "no-fixity", "ocfl-lint-ledger-accept.1": "reason"} {
		if text, err := os.ReadFile(filepath.Join(dir, page)); err != nil || !strings.Contains(string(text), flag) {
			t.Errorf("%s does not describe --%s (%v)", page, flag, err)
		}
	}
}
