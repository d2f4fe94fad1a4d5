package action_test

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
)

func lintWith(t *testing.T, program, pattern string) {
	t.Helper()
	cmd := exec.Command(ocfltest.Need(t, program), must(filepath.Glob(filepath.Join(checkout, pattern)))...)
	cmd.Dir = checkout
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Errorf("%v\n%s", err, out)
	}
}

// actionlint reads action.yml too, since a workflow uses it.
func TestActionlint(t *testing.T) { lintWith(t, "actionlint", ".github/workflows/*.yml") }

func TestShellcheck(t *testing.T) { lintWith(t, "shellcheck", "action/*.sh") }

func TestNothingIsExpandedIntoAScript(t *testing.T) {
	for _, s := range readManifest().Runs.Steps {
		if strings.Contains(s.Run, "${{") {
			t.Errorf("pass the value through env, not in: %s", s.Run)
		}
	}
}
