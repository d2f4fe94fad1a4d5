package lint_test

import (
	"archive/zip"
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/lint"
)

const (
	draftID              = "urn:example:book-17"
	draftWithAnotherName = "../fixtures/invalid/dft-012-other-name"
)

// earlyDraft returns an object in the directory book-17.
func earlyDraft(id string) ocfltest.Tree {
	tree := ocfltest.Tree{}
	tree.Add("book-17", ocfltest.EarlyDraft(id))
	return tree
}

func TestEarlyDraftAsTheWorkingDirectory(t *testing.T) {
	t.Chdir(draftWithAnotherName)
	run(t, lint.Options{}).expect(t, "DFT001 DFT012")
}

func TestEarlyDraftAtTheTopOfAnArchiveHasNoName(t *testing.T) {
	var data bytes.Buffer
	writer := zip.NewWriter(&data)
	succeeds(t, writer.AddFS(os.DirFS(draftWithAnotherName)))
	succeeds(t, writer.Close())
	name := filepath.Join(t.TempDir(), "export.zip")
	succeeds(t, os.WriteFile(name, data.Bytes(), 0o600))
	run(t, paths(name)).expect(t, "DFT001")
}
