package main

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"github.com/ocfl-lint/ocfl-lint/lint"
)

var rewrite = flag.Bool("update", false, "rewrite docs/rules.md and the list of the public surface")

const repository = "../.."

func readText(t *testing.T, name string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(repository, name))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func writeText(t *testing.T, name, text string) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(repository, name), []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
}

const rulesPreface = `<!-- Made from the rules by: go test ./cmd/ocfl-lint -run TestRulesPage -update -->
# Rules

An error is a broken MUST, a warning a broken SHOULD or a likely mistake, and a note is information.
` + "`ocfl-lint explain CODE`" + ` prints any entry of this page.

The E and W codes are those of the OCFL specification, and an object gets the codes of the version that it declares.
Each is checked, is reported under a related code, or is listed with the reason why files cannot show it. E065, E109 and
W006 are in neither version.
`

var familyTitles = map[string]string{
	"E": "OCFL errors", "W": "OCFL warnings", "EXT": "Community extensions", "MUT": "Mutable head",
	"SCH": "Schema registry",
	"PRR": "Property registry", "PFR": "Packaging format registry", "OVP": "Object version properties",
	"BAG": "Bags",
	"DFT": "The early draft",
	"HIS": "History", "GIT": "Git", "POR": "Portability", "RUN": "The run itself",
	"REP": "Replicas",
}

func rulesPage() string {
	plain := strings.NewReplacer(`\`, `\\`, "*", `\*`, "<", `\<`, "_", `\_`).Replace
	var contents, entries strings.Builder
	family := ""
	for _, rule := range lint.Rules() {
		if rule.Family() != family {
			family = rule.Family()
			fmt.Fprintf(&contents, "| [%s](#%s) | %s |\n", family,
				strings.ReplaceAll(strings.ToLower(familyTitles[family]), " ", "-"), familyTitles[family])
			fmt.Fprintf(&entries, "\n## %s\n", familyTitles[family])
		}
		explanation := strings.Join(append([]string{rule.Explanation}, qualifications(rule)...), " ")
		fmt.Fprintf(&entries, "\n### %s\n\n**%s** (%s; [%s](%s))\n\n%s\n\n*What to do:* %s\n",
			rule.Code, plain(rule.Title), rule.Severity, rule.Citation.Text, rule.Citation.URL, plain(explanation),
			plain(rule.Remedy))
	}
	return rulesPreface + "\n| Family | Subject |\n| --- | --- |\n" + contents.String() + entries.String()
}

func TestRulesPage(t *testing.T) {
	if *rewrite {
		writeText(t, "docs/rules.md", rulesPage())
	}
	if readText(t, "docs/rules.md") != rulesPage() {
		t.Error("docs/rules.md is stale: go test ./cmd/ocfl-lint -run TestRulesPage -update")
	}
	for _, rule := range lint.Rules() {
		if familyTitles[rule.Family()] == "" {
			t.Fatalf("the family %s has no title", rule.Family())
		}
	}
}

func manualPages(t *testing.T) []string {
	t.Helper()
	pages := []string{"README.md", "CONTRIBUTING.md"}
	entries, err := os.ReadDir(filepath.Join(repository, "docs"))
	if err != nil {
		t.Fatal(err)
	}
	for _, entry := range entries {
		if filepath.Ext(entry.Name()) == ".md" {
			pages = append(pages, "docs/"+entry.Name())
		}
	}
	return pages
}

// TestSampleOutput runs each "console" block of the manual that starts with ocfl-lint, from the top of the repository.
func TestSampleOutput(t *testing.T) {
	sample := regexp.MustCompile("(?s)```console\n\\$ ocfl-lint ([^\n]*)\n(.*?)```")
	elapsed := regexp.MustCompile(` in [0-9.]+m?s\.`)
	found := 0
	for _, page := range manualPages(t) {
		for _, match := range sample.FindAllStringSubmatch(readText(t, page), -1) {
			found++
			got := runCommand(t, repository, strings.Fields(match[1])...).stdout
			if elapsed.ReplaceAllString(got, "") != elapsed.ReplaceAllString(match[2], "") {
				t.Errorf("%s: ocfl-lint %s now prints:\n%s", page, match[1], got)
			}
		}
	}
	if found == 0 {
		t.Error("the manual has no samples")
	}
}

func TestLinksLeadSomewhere(t *testing.T) {
	link := regexp.MustCompile(`\]\(([^):#]+)(#[^)]*)?\)`)
	for _, page := range manualPages(t) {
		for _, match := range link.FindAllStringSubmatch(readText(t, page), -1) {
			if _, err := os.Stat(filepath.Join(repository, filepath.Dir(page), match[1])); err != nil {
				t.Errorf("%s: %v", page, err)
			}
		}
	}
}

func TestEveryFlagIsDocumented(t *testing.T) {
	page := readText(t, "docs/cli.md")
	newCheckCommand().Flags().VisitAll(func(f *pflag.Flag) {
		if !regexp.MustCompile("--" + f.Name + "[ `]").MatchString(page) {
			t.Errorf("docs/cli.md lacks --%s", f.Name)
		}
	})
}

// Only the example for Slurm is run, so a wrong flag in another would go unnoticed.
func TestExamplesUseRealFlags(t *testing.T) {
	check, merge := newCheckCommand().Flags(), newMergeCommand().Flags()
	for _, example := range []string{"systemd/ocfl-lint.service", "kubernetes/cronjobs.yaml", "github/nightly.yml"} {
		for line := range strings.Lines(readText(t, "examples/"+example)) {
			if strings.Contains(line, " gh ") || strings.Contains(line, "(gh ") {
				continue
			}
			for _, flag := range regexp.MustCompile(` --([a-z0-9-]+)`).FindAllStringSubmatch(line, -1) {
				if check.Lookup(flag[1]) == nil && merge.Lookup(flag[1]) == nil {
					t.Errorf("%s has the unknown flag --%s", example, flag[1])
				}
			}
		}
	}
}
