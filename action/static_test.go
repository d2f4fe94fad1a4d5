package action_test

import (
	"go/version"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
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

func TestNestedActionsArePinnedByCommit(t *testing.T) {
	pinned := regexp.MustCompile(`^$|@[0-9a-f]{40}$`)
	for _, s := range readManifest().Runs.Steps {
		if !pinned.MatchString(s.Uses) {
			t.Errorf("an organization that requires commit ids would refuse %s", s.Uses)
		}
	}
}

func TestTheManualsUploadHasItsPermissions(t *testing.T) {
	_, example, _ := strings.Cut(string(must(os.ReadFile("../docs/action.md"))), "## Code scanning")
	for _, permission := range []string{"actions: read", "contents: read", "security-events: write"} {
		if !strings.Contains(example, "  "+permission) {
			t.Errorf("the example lacks %s", permission)
		}
	}
}

func TestTheManualNamesAGoThatCanBuildTheHook(t *testing.T) {
	first := func(pattern, file string) string {
		return "go" + string(regexp.MustCompile(pattern).FindSubmatch(must(os.ReadFile(file)))[1])
	}
	named, needed := first(`language_version: (\S+)`, "../docs/hook.md"), first(`(?m)^go (\S+)`, "../go.mod")
	if version.Compare(named, needed) < 0 {
		t.Errorf("the manual names %s, but go.mod needs %s", named, needed)
	}
}

func TestNothingIsExpandedIntoAScript(t *testing.T) {
	for _, s := range readManifest().Runs.Steps {
		if strings.Contains(s.Run, "${{") {
			t.Errorf("pass the value through env, not in: %s", s.Run)
		}
	}
}
