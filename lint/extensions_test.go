package lint_test

import (
	"errors"
	"os"
	"path"
	"path/filepath"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/internal/store/storetest"
	"github.com/ocfl-lint/ocfl-lint/lint"
)

// withConfig writes the config of the extension in dir, with more members after its name.
func withConfig(dir, more string) ocfltest.Edit {
	return ocfltest.Put(dir+"/config.json", `{"extensionName": "`+path.Base(dir)+`"`+more+"}\n")
}

var shelfObject = ocfltest.NewObject("urn:example:shelf-1", ocfltest.Change{"a.txt": "alpha\n"})

// rootLaidOut returns a root of that layout, with no config, that holds shelfObject at a path.
func rootLaidOut(layout, at string) ocfltest.Tree {
	tree := ocfltest.Root()
	tree.Remove("extensions")
	tree.Replace("ocfl_layout.json", ocfltest.Layout, layout)
	tree.Add(at, shelfObject.Tree())
	return tree
}

func TestOnlyTheLayoutInUseBlocksPathChecks(t *testing.T) {
	for layout, codes := range map[string]string{ocfltest.Layout: "RUN005", "0002-flat-direct-storage-layout": ""} {
		tree := ocfltest.Root(shelfObject)
		tree["extensions/"+layout+"/config.json"] = "{"
		run(t, lint.Options{Paths: []string{tree.TempDir(t)}, Select: []string{"E"}}).expect(t, codes)
	}
}

func TestUnreadableExtensionsAreNotTakenForDamaged(t *testing.T) {
	flat := rootLaidOut("0006-flat-omit-prefix-storage-layout", "shelf-1")
	withConfig("extensions/0006-flat-omit-prefix-storage-layout", `, "delimiter": ":"`)(flat)
	fixture := func(name string) ocfltest.Tree { return ocfltest.Read(t, "../fixtures/valid/"+name) }
	for _, tree := range []ocfltest.Tree{flat, fixture("mut-head"), fixture("sch-registry"), earlyDraft(draftID)} {
		options := lint.Options{Paths: []string{tree.TempDir(t)}, Ignore: []string{"DFT001"}, Jobs: 1}
		var sound storetest.Spy
		run(t, options.WithStorage(sound.Wrap)).expect(t, "")
		for _, call := range sound.Calls() {
			failing := storetest.Spy{Before: storetest.FailAt(call.N, errors.New("input/output error"))}
			got, _ := tryRun(t, options.WithStorage(failing.Wrap)) // the first calls keep the run from starting
			for _, f := range got.findings {
				if !f.Unchecked() {
					t.Errorf("failing %v gave:\n%s", call, got)
				}
			}
		}
	}
}

func TestALedgerReportsTheLossIfOnlyDefinitionsAreLeft(t *testing.T) {
	definition := ocfltest.Tree{"marks.md": "- Extension Name: marks\n- Authors: Us\n- Minimum OCFL Version: 1.1\n"}
	dir := definition.Write(t, ocfltest.Root(shelfObject).TempDir(t))
	options := lint.Options{Paths: []string{dir}, Ledger: filepath.Join(t.TempDir(), "ledger"),
		Select: []string{"E", "HIS"}}
	run(t, options).expect(t, "")
	succeeds(t, os.RemoveAll(dir))
	definition.Write(t, dir)
	run(t, options).expect(t, "HIS003")
}
