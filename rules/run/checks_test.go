package run_test

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/ruletest"
)

const content = "v1/content/a"

var object = ocfltest.Object{ID: "urn:example:1", Fixity: []string{"md5"}, Versions: []ocfltest.Change{{"a": "1"}}}

func TestWhatCouldNotBeChecked(t *testing.T) {
	const config = "extensions/0001-digest-algorithms/config.json"
	pointer := "version https://git-lfs.github.com/spec/v1\noid sha256:" + ocfltest.Digest("sha256", "1") + "\nsize 1\n"
	ruletest.Run(t, object.Tree(), []ruletest.Case{
		{
			Name: "unreadable content is not damage", Edit: ocfltest.Put(content, ruletest.Unreadable),
			Want: []string{"RUN001 " + content + ": ...permission denied"},
		},
		{
			Name: "an unreadable sidecar", Edit: ocfltest.Put("inventory.json.sha512", ruletest.Unreadable),
			Want: []string{"RUN001 inventory.json.sha512: "},
		},
		{Name: "too deep", Edit: ocfltest.Put(config, strings.Repeat("[", 300)), Want: []string{"RUN002 " + config}},
		{
			Name: "an LFS pointer", Edit: ocfltest.Put(content, pointer),
			Want: []string{"RUN003 " + content + ": ...lfs pull"},
		},
		{
			Name: "an unknown algorithm", Want: []string{`RUN006 inventory.json:...did you mean "md5"?`},
			Edit: func(tree ocfltest.Tree) { tree.ReplaceInInventories("", `"md5"`, `"MD5"`) },
		},
	})
}

func TestEachKindOfReadErrorHasItsCode(t *testing.T) {
	for code, err := range map[string]error{
		"RUN001": io.ErrUnexpectedEOF, "RUN002": store.ErrLimit, "RUN003": store.ErrOffline, "RUN004": store.ErrChanged,
	} {
		ruletest.Expect(t, ruletest.On(ocfl.UnreadTree(fmt.Errorf("wrapped: %w", err))), code+" .: ...wrapped")
	}
}

func TestWhatPolicyCannotHide(t *testing.T) {
	const config = "extensions/" + ocfltest.Layout + "/config.json"
	const ignoreConfig = "ignore:\n- {code: EXT001, reason: Known}\n"
	broken := ocfltest.Put(config, "{")
	ruletest.Run(t, ocfltest.Root(object), []ruletest.Case{
		{Name: "a fault that blocks checks", Edit: broken, Config: ignoreConfig, Want: []string{"RUN005 " + config}},
		{
			Name: "the blocked checks are ignored too", Edit: broken,
			Config: ignoreConfig + "- {code: EXT003, reason: Known}\n- {code: E083, reason: Known}\n",
		},
		{Name: "an entry that matches nothing", Config: ignoreConfig, Want: []string{"RUN007 ...config.yaml:2"}},
	})
}
