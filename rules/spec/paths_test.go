package spec_test

import (
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/ruletest"
)

func TestContentPathsWithAWrongStart(t *testing.T) {
	starts := func(first, second string) ocfltest.Edit {
		return ocfltest.All(replace(`"v1/content/`, `"`+first), replace(`"v2/content/`, `"`+second))
	}
	object := twoVersions
	object.Fixity = []string{"md5"}
	ruletest.Run(t, object.Tree(), []ruletest.Case{
		{Name: "no content directory", Edit: starts("v1/", "v2/"), Want: []string{`E021 ...leave out...must be "v`}},
		{Name: "in one path", Edit: replace("v1/content/sub", "v1/sub"), Want: []string{"E021"}},
		{Name: "a prefix", Edit: starts("object/v1/content/", "object/v2/content/"), Want: []string{"E042"}},
		{Name: "no version", Edit: replace(`"v2/content/`, `"content/`), Want: []string{`E042 ..."v2/content/a.txt"`}},
		{Name: "a capital", Edit: starts("V1/content/", "V2/content/"), Want: []string{"E042"}},
		{Name: "only the logical path", Edit: replace(`"v1/content/`, `"`), Want: []string{"E042"}},
		{Name: "other padding", Edit: replace(`"v2/content/`, `"v02/content/`), Want: []string{"E014"}},
		{
			Name: "the files are still verified", Want: []string{"E021", "E092 v1/content/a.txt: ...changed", "E093"},
			Edit: ocfltest.All(starts("v1/", "v2/"), ocfltest.Put("v1/content/a.txt", "rot")),
		},
		{
			Name: "a stray is still found", Want: []string{"E021", "E023 v1/content/stray"},
			Edit: ocfltest.All(starts("v1/", "v2/"), ocfltest.Put("v1/content/stray", "x")),
		},
		{
			Name: "no such file", Edit: replace("v2/content/a.txt", "elsewhere/z.txt"),
			Want: []string{"E042", "E092 ...missing", "E093", "E023"},
		},
	})
}

func TestLoneSurrogates(t *testing.T) {
	rename := func(first, second string) ocfltest.Edit {
		return ocfltest.All(replace(`"a.txt"`, `"`+first+`"`), replace(`"sub/b.txt"`, `"`+second+`"`))
	}
	ruletest.Run(t, twoVersions.Tree(), []ruletest.Case{
		{Name: "different", Edit: rename(`caf\udce8`, `caf\udce9`)},
		{Name: "beside the replacement character", Edit: rename(`caf\udce8`, `caf\ufffd`)},
		{Name: "beside its own spelling", Edit: rename(`caf\udce8`, `caf\\udce8`)},
		{Name: "as a directory", Edit: rename(`\udce8`, `\udce9/b`)},
		{Name: "the same", Edit: rename(`caf\udce9`, `caf\uDCE9`), Want: []string{"E095"}},
		{Name: "a pair", Edit: rename(`\udce9\ud83d\ude00`, `\udce9😀`), Want: []string{"E095"}},
	})
}
