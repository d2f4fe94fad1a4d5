package report_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/renderer/html"
	"pgregory.net/rapid"

	"github.com/ocfl-lint/ocfl-lint/report"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

func TestNamesAddNoMarkup(t *testing.T) {
	renderer := goldmark.New(goldmark.WithExtensions(extension.GFM), goldmark.WithRendererOptions(html.WithUnsafe()))
	tag := regexp.MustCompile(`<[^>]*>`)
	tags := func(name string) []string {
		// The last finding is past the foldLimit, and so its object is named in a table.
		last, summary := named(name), failed
		last.ObjectPath += "/last"
		summary.Paths, summary.Remarks = []string{name}, []string{name}
		var page strings.Builder
		source := render(t, "markdown", report.Options{},
			slices.Concat([]rules.Finding{named(name)}, faults(100, 1, "E001"), []rules.Finding{last}), summary)
		if err := renderer.Convert([]byte(source), &page); err != nil {
			t.Fatal(err)
		}
		return slices.DeleteFunc(tag.FindAllString(page.String(), -1),
			func(tag string) bool { return tag == "<code>" || tag == "</code>" })
	}
	want := tags("plain")
	rapid.Check(t, func(rt *rapid.T) {
		if got := tags(hostileNames.Draw(rt, "name")); !slices.Equal(got, want) {
			rt.Fatalf("got %s\nwant %s", got, want)
		}
	})
}

func TestMarkdownFitsAStepSummary(t *testing.T) {
	findings := append(faults(600, 5, "W009", "E060"), fault("E092", 600, 0))
	for i := range findings[:len(findings)-1] {
		findings[i].Message = strings.Repeat("&", 1000)
		findings[i].Object += strings.Repeat("<", 1000)
	}
	for _, verbose := range []bool{false, true} {
		got := render(t, "markdown", report.Options{Verbose: verbose}, findings, failed)
		if len(got) > 1<<20 {
			t.Errorf("the summary has %d bytes", len(got))
		}
		wantAll(t, got, "size limit", "**error E092**", "| E092 | error | 1 | 1 |", "| E060 | error | 3,000 | 600 |")
	}
}
