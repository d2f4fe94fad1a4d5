package report_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/owenrumney/go-sarif/v2/sarif"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/report"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// sarifRun renders a report, and holds it to what GitHub code scanning requires.
func sarifRun(t *testing.T, options report.Options, findings []rules.Finding, summary report.Summary) *sarif.Run {
	t.Helper()
	text := render(t, "sarif", options, findings, summary)
	wantNone(t, text, ": null", `: ""`)
	wantAll(t, text, `"$schema": "https://`, `"version": "2.1.0"`, `"rules": [`, `"results": [`,
		`"columnKind": "unicodeCodePoints"`)
	log, err := sarif.FromString(text)
	if err != nil || len(log.Runs) != 1 {
		t.Fatalf("%v in %s", err, text)
	}
	run := log.Runs[0]
	for _, result := range run.Results {
		rule := run.Tool.Driver.Rules[*result.RuleIndex]
		if rule.ID != *result.RuleID || rule.Help.Text == nil || len(*rule.FullDescription.Text) > 1024 {
			t.Errorf("%s has the rule %+v", *result.RuleID, rule)
		}
		if *result.Locations[0].PhysicalLocation.Region.StartLine < 1 || len(result.PartialFingerprints) == 0 {
			t.Errorf("%s lacks a line or a fingerprint", *result.RuleID)
		}
	}
	return run
}

func uri(result *sarif.Result) string {
	return *result.Locations[0].PhysicalLocation.ArtifactLocation.URI
}

func at(path string) []rules.Finding {
	f := fault("E092", 0, 0)
	f.Path = path
	return []rules.Finding{f}
}

// enterWorkspace makes a workspace, and works in its directory "sub".
func enterWorkspace(t *testing.T) string {
	t.Helper()
	workspace, err := filepath.EvalSymlinks(t.TempDir())
	if err == nil {
		err = os.Mkdir(filepath.Join(workspace, "sub"), 0o755)
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Setenv("GITHUB_WORKSPACE", workspace)
	t.Chdir(filepath.Join(workspace, "sub"))
	return filepath.ToSlash(workspace)
}

func TestSARIFAddresses(t *testing.T) {
	workspace := enterWorkspace(t)
	outside := "file:///" + strings.TrimPrefix(filepath.ToSlash(filepath.Dir(workspace)), "/") + "/a%20b"
	for path, want := range map[string]string{
		"./store/a":              "sub/store/a",
		"../store/a":             "store/a",
		workspace + "/store/a":   "store/a",
		"..":                     ".",
		"../../a b":              outside,
		"store.zip/object/a":     "sub/store.zip/object/a",
		"s3://bucket/a b":        "s3%3A//bucket/a%20b",
		"urn%3aa/100% é #1?\xff": "sub/urn%253aa/100%25%20%C3%A9%20%231%3F%FF",
	} {
		if got := uri(sarifRun(t, sampleOptions, at(path), failed).Results[0]); got != want {
			t.Errorf("%q became %s, want %s", path, got, want)
		}
	}
	t.Setenv("GITHUB_WORKSPACE", t.TempDir())
	if got := uri(sarifRun(t, sampleOptions, at("store/a"), failed).Results[0]); got != "store/a" {
		t.Errorf("outside the workspace, got %s", got)
	}
}

func TestSARIFThroughALinkToTheWorkspace(t *testing.T) {
	link := filepath.Join(t.TempDir(), "link")
	workspace := enterWorkspace(t)
	if err := os.Symlink(workspace, link); err != nil {
		t.Skip(err)
	}
	t.Setenv("GITHUB_WORKSPACE", link)
	for _, path := range []string{"a", filepath.ToSlash(link) + "/sub/a", workspace + "/sub/a"} {
		if got := uri(sarifRun(t, sampleOptions, at(path), failed).Results[0]); got != "sub/a" {
			t.Errorf("%s became %s", path, got)
		}
	}
}

func TestSARIFAnchors(t *testing.T) {
	enterWorkspace(t)
	if err := os.WriteFile("inventory.json", nil, 0o644); err != nil {
		t.Fatal(err)
	}
	findings := at("v1/{0}[a](b)")
	findings[0].Anchor = "inventory.json"
	results := sarifRun(t, sampleOptions, findings, failed).Results
	wantAll(t, uri(results[0])+" "+*results[0].Message.Text, "sub/inventory.json ", `path: v1/{{0}}[a]\x28b)`)
}

func TestSARIFKeepsFaultsOnOneLineApart(t *testing.T) {
	enterWorkspace(t)
	ocfltest.Tree{"inventory.json": ""}.Write(t, ".")
	cases := []struct {
		name, code, path, anchor string
		line                     int
		ours                     bool
	}{
		{"a line of its own", "E040", "inventory.json", "", 7, false},
		{"another rule on that line", "E041", "inventory.json", "", 7, false},
		{"the same rule on that line", "E040", "inventory.json", "", 7, true},
		{"a file of one line", "E040", "inventory.json", "", 1, true},
		{"an anchor", "E092", "v1/content/a", "inventory.json", 0, true},
		{"a missing file", "E040", "gone", "", 7, true},
	}
	var findings []rules.Finding
	for _, c := range cases {
		f := fault(c.code, 0, len(findings))
		f.Path, f.Anchor, f.Line = c.path, c.anchor, c.line
		findings = append(findings, f)
	}
	for i, result := range sarifRun(t, sampleOptions, findings, failed).Results {
		got := result.PartialFingerprints["primaryLocationLineHash"]
		if (got == findings[i].Fingerprint+":1") != cases[i].ours {
			t.Errorf("%s: the line hash is %v", cases[i].name, got)
		}
	}
}

func TestSARIFPathsAreThoseOfTheRepository(t *testing.T) {
	workspace := enterWorkspace(t)
	ocfltest.Tree{"data/.git/HEAD": "", "data/module/.git": "", "data/store/a": "", "other/a": ""}.Write(t, ".")
	if os.Symlink(filepath.Join("data", "store"), "link") != nil || os.Symlink(t.TempDir(), "out") != nil {
		t.Skip("links cannot be made")
	}
	expect := func(uris map[string]string) {
		for path, want := range uris {
			if got := uri(sarifRun(t, sampleOptions, at(path), failed).Results[0]); got != want {
				t.Errorf("%s became %s, want %s", path, got, want)
			}
		}
	}
	expect(map[string]string{
		"data/store/a": "store/a", "data/module/a": "module/a", "data": ".", "other/a": "sub/other/a",
		"link/a": "store/a", "link/no/such/file": "store/no/such/file", "out/a": "sub/out/a",
	})
	ocfltest.Tree{".git/HEAD": ""}.Write(t, workspace)
	expect(map[string]string{"data/store/a": "sub/data/store/a", "link/a": "sub/data/store/a"})
}

func TestSARIFKeepsWhatMattersMost(t *testing.T) {
	findings := append(faults(1, 6000, "W009", "E092"), fault("E092", 1, 0), fault("W005", 1, 0))
	run := sarifRun(t, sampleOptions, findings, failed)
	if len(run.Results) != 5000 || !strings.HasPrefix(uri(run.Results[4999]), "store/000001/") {
		t.Errorf("got %d results, and want 5,000 that end with the second object's", len(run.Results))
	}
	for _, result := range run.Results {
		if *result.Level != "error" {
			t.Fatalf("a %s took an error's place", *result.Level)
		}
	}
	wantAll(t, *run.Invocations[0].ToolExecutionNotifications[0].Message.Text, "leaves out 7,002 findings")
}

func TestSARIFRunDetails(t *testing.T) {
	if run := sarifRun(t, report.Options{}, nil, failed); run.AutomationDetails != nil ||
		!*run.Invocations[0].ExecutionSuccessful {
		t.Error("want a complete run to be successful, and to have no category")
	}
	long := report.Options{Category: "nightly",
		Rules: []rules.Rule{{Code: "E092", Title: "T", Explanation: strings.Repeat("why ", 500)}}}
	if run := sarifRun(t, long, sampleFindings, sampleSummary); *run.AutomationDetails.ID != "nightly/" ||
		*run.Invocations[0].ExecutionSuccessful {
		t.Error("want an incomplete run to be unsuccessful, in the category nightly/")
	}
}
