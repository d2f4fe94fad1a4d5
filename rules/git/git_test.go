package git_test

import (
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/git"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/ruletest"
)

func TestConversion(t *testing.T) {
	for want, conversion := range map[string]git.Conversion{
		"GIT001 ...v1/a has the attribute text=auto":                   {Attribute: "text=auto", AutoCRLF: "true"},
		"GIT001 ...core.autocrlf is input":                             {AutoCRLF: "input"},
		"GIT001 ...another machine...end of .gitattributes...: LINE":   {AddTo: ".gitattributes"},
		"GIT001 ...an object cannot hold....git/info/attributes: LINE": {AddTo: git.LocalAttributes},
		"GIT001 ...v1/.gitattributes overrides...: LINE":               {Overrider: "v1/.gitattributes"},
	} {
		conversion.Files, conversion.Line = []string{"store/v1/a"}, "LINE"
		ruletest.Expect(t, ruletest.On(&git.Facts{Dir: "store", Conversion: &conversion}), want)
	}
	ruletest.Expect(t, ruletest.On(&git.Facts{Dir: "store"}))
}

func TestIgnoredFiles(t *testing.T) {
	facts := &git.Facts{Dir: "store", Ignored: []git.Ignored{
		{Path: "store/logs/audit", Pattern: "logs/", Source: ".gitignore", Line: 2},
		{Path: "store/.DS_Store", Pattern: ".DS_Store", Source: ".gitignore", Line: 3},
	}}
	ruletest.Expect(t, ruletest.On(facts),
		`GIT002 ...logs/audit: ..."logs/" in .gitignore:2...git add --force`,
		"GIT002 ....DS_Store: ...hint: ...macOS")
}

func TestSkippedDirectories(t *testing.T) {
	tree := &ocfl.Tree{GitDirectories: []string{".git", ".github"}}
	ruletest.Expect(t, ruletest.On(tree), "GIT003 ....git and .github")
}
