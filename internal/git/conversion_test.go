package git_test

import (
	"fmt"
	"os"
	"runtime"
	"slices"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/git"
	"github.com/ocfl-lint/ocfl-lint/internal/git/gittest"
)

func TestWhatConverts(t *testing.T) {
	r := gittest.New(t)
	repo := open(t, r.Dir)
	const safe = "(safe)"
	for line, want := range map[string]string{
		"":                              "",
		"store -text":                   "",
		"store/** -text":                safe,
		"* binary":                      safe,
		"* -crlf":                       safe,
		"* -text eol=crlf":              safe,
		"* filter=lfs -text":            safe,
		"* text":                        "text",
		"* text=auto eol=lf":            "text=auto",
		"* eol=crlf":                    "eol=crlf",
		"* -text ident":                 "ident",
		"* -text filter=crypt":          "filter=crypt",
		"* working-tree-encoding=UTF16": "working-tree-encoding=UTF16",
		"b text":                        "text",
	} {
		r.Write(files{".gitattributes": line + "\n"})
		got := safe
		if c := must(repo.Conversion("store", []string{"store/a", "store/b"}, false)); c != nil {
			got = c.Attribute
		}
		if got != want {
			t.Errorf("%q gives %q, want %q", line, got, want)
		}
	}
}

func TestOnlyWhatIsCommittedProtects(t *testing.T) {
	r := committed(t, files{"store/a": "1", "global": "* -text\n"})
	r.Git("config", "core.attributesFile", r.Path("global"))
	r.Git("config", "core.autocrlf", "input")
	r.Write(files{".gitattributes": "* -text\n"})
	repo := open(t, r.Dir)
	if c := must(repo.Conversion("store", []string{"store/a"}, true)); c == nil || c.AutoCRLF != "input" {
		t.Errorf("got %+v", c)
	}
}

func TestAutoCRLFInEverySpelling(t *testing.T) {
	r := gittest.New(t)
	config := string(must(os.ReadFile(r.Path(".git/config"))))
	for line, want := range map[string]string{
		"": "", "autocrlf = off": "", "autocrlf =": "",
		"autocrlf = Input": "input", "autocrlf = yes": "true", "autocrlf": "true",
	} {
		r.Write(files{".git/config": config + "[core]\n" + line + "\n"})
		if got := must(open(t, r.Dir).Conversion("store", []string{"store/a"}, false)).AutoCRLF; got != want {
			t.Errorf("%q gives %q, want %q", line, got, want)
		}
	}
}

func TestTheAdviceWorks(t *testing.T) {
	const all = " -text -filter -ident -working-tree-encoding"
	type test struct {
		dir         string
		given       files
		addTo, line string
	}
	tests := []test{
		{"store", nil, ".gitattributes", "store/**" + all},
		{"", nil, ".gitattributes", "*" + all},
		{"", files{"inventory.json": ""}, ".git/info/attributes", "*" + all},
		{"#1 [old]/é", nil, ".gitattributes", `"/#1 \\[old]/é/**"` + all},
		{
			"store", files{".gitattributes": "*.tif filter=lfs\n* text=auto\n"},
			".gitattributes", "store/** -text -ident -working-tree-encoding",
		},
		{"data/store", files{"data/.gitattributes": "* text\n"}, "data/.gitattributes", "store/**" + all},
		{"store", files{"store/.gitattributes": "* ident\n"}, "store/.gitattributes", "*" + all},
		{"store", files{"store/v1/.gitattributes": "* text=auto\n"}, ".git/info/attributes", "store/**" + all},
	}
	if runtime.GOOS != "windows" {
		tests = append(tests, test{"a\t\"*", nil, ".gitattributes", `"a\011\"\\*/**"` + all})
	}
	for _, test := range tests {
		r := gittest.New(t)
		r.Write(test.given)
		repo := open(t, r.Dir)
		names := []string{"v1/a"}
		if test.dir != "" {
			names[0] = test.dir + "/v1/a"
		}
		c := must(repo.Conversion(test.dir, names, false))
		if c.AddTo != test.addTo || c.Line != test.line {
			t.Errorf("for %q: add %s to %s; want %s in %s", test.dir, c.Line, c.AddTo, test.line, test.addTo)
		}
		r.Write(files{c.AddTo: test.given[c.AddTo] + c.Line + "\n"})
		if still := must(repo.Conversion(test.dir, names, false)); still != nil {
			t.Errorf("after %s, still %+v", c.Line, still)
		}
	}
}

func TestIgnored(t *testing.T) {
	r := committed(t, files{"store/a/tracked.log": "1"})
	r.Write(files{
		".gitignore":           "logs/\n*.log\n!kept.log\n",
		"store/a/logs/day/1":   "",
		"store/a/kept.log":     "",
		"store/a/untracked":    "",
		"store/a/c/.gitignore": "# preserved\nbuild\n",
		"store/a/c/build":      "",
		"store/b/other.log":    "",
		"store/root.log":       "",
	})
	repo := open(t, r.Dir)
	got := must(repo.Ignored([]string{"store/a", "store/a/c", "store/root.log", "store/gone"}))
	want := []git.Ignored{
		{Path: "store/a/c/build", Pattern: "build", Source: "store/a/c/.gitignore", Line: 2},
		{Path: "store/a/logs/day/1", Pattern: "logs/", Source: ".gitignore", Line: 1},
		{Path: "store/root.log", Pattern: "*.log", Source: ".gitignore", Line: 2},
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %v\nwant %v", got, want)
	}
	if got := fmt.Sprint(repo.Ignored([]string{"store/a/untracked"})); got != "[] <nil>" {
		t.Errorf("a file that is only untracked gives %s", got)
	}
}
