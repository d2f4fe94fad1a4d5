package lint_test

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/lint"
)

var update = flag.Bool("update", false, "rewrite the expected findings of the fixtures that are run")

// eachFixture runs test on each fixture of a kind, from the directory that holds them.
func eachFixture(t *testing.T, kind string, test func(t *testing.T, name string)) {
	t.Helper()
	t.Chdir(filepath.Join("..", "fixtures", kind))
	entries, err := os.ReadDir(".")
	if err != nil || len(entries) == 0 {
		t.Fatalf("no fixtures: %v", err)
	}
	for _, entry := range entries {
		if filepath.Ext(entry.Name()) != ".txt" {
			t.Run(entry.Name(), func(t *testing.T) { test(t, entry.Name()) })
		}
	}
}

// fixtureOptions turns on the optional rules that a fixture is named for.
func fixtureOptions(name string) lint.Options {
	return lint.Options{Paths: []string{name}, Bags: strings.HasPrefix(name, "bag")}
}

func TestValidFixtures(t *testing.T) {
	eachFixture(t, "valid", func(t *testing.T, name string) {
		t.Helper()
		run(t, fixtureOptions(name)).expect(t, "")
	})
}

func TestInvalidFixtures(t *testing.T) {
	eachFixture(t, "invalid", func(t *testing.T, name string) {
		t.Helper()
		got, expectation := run(t, fixtureOptions(name)).String(), name+".txt"
		if got == "" {
			t.Fatal("the fixture gives no finding")
		}
		if *update {
			if err := os.WriteFile(expectation, []byte(got), 0o644); err != nil {
				t.Fatal(err)
			}
		}
		if want, err := os.ReadFile(expectation); err != nil || got != string(want) {
			t.Errorf("got:\n%s\nwant (%v):\n%s", got, err, want)
		}
	})
}
