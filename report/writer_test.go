package report_test

import (
	"errors"
	"flag"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"pgregory.net/rapid"

	"github.com/ocfl-lint/ocfl-lint/report"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

var update = flag.Bool("update", false, "rewrite the sample reports in testdata")

func TestSampleReports(t *testing.T) {
	t.Setenv("GITHUB_WORKSPACE", "")
	for _, format := range report.Formats() {
		if format == "html" {
			continue // Mostly the page's own files; a browser tests it.
		}
		t.Run(format, func(t *testing.T) {
			got, file := render(t, format, sampleOptions, sampleFindings, sampleSummary),
				filepath.Join("testdata", "sample."+format)
			if *update {
				if err := os.WriteFile(file, []byte(got), 0o644); err != nil {
					t.Fatal(err)
				}
			}
			if want, err := os.ReadFile(file); err != nil || got != string(want) {
				t.Errorf("differs from %s (%v); rerun with -update if that is meant:\n%s", file, err, got)
			}
		})
	}
}

func TestUnknownFormatListsTheKnown(t *testing.T) {
	_, err := report.NewWriter("x\nml", io.Discard, report.Options{})
	want := `unknown format "x\nml": the formats are text, json, sarif, github, markdown, junit, html, prometheus`
	if err == nil || err.Error() != want {
		t.Errorf("got %v, want %s", err, want)
	}
}

var errFull = errors.New("disk full")

type fullDisk struct{ writes int }

func (d *fullDisk) Write([]byte) (int, error) {
	d.writes++
	return 0, errFull
}

func TestFailedWritesAreReturned(t *testing.T) {
	for _, format := range report.Formats() {
		var disk fullDisk
		w, err := report.NewWriter(format, &disk, sampleOptions)
		if err != nil || disk.writes > 0 {
			t.Fatalf("%s: NewWriter gave %v after %d writes", format, err, disk.writes)
		}
		if err = w.Write(sampleFindings[0]); err == nil {
			err = w.Finish(failed)
		}
		if !errors.Is(err, errFull) {
			t.Errorf("%s: got %v", format, err)
		}
	}
}

func TestStreamingFormatsWriteAtOnce(t *testing.T) {
	for _, format := range []string{"text", "json", "github"} {
		var out strings.Builder
		w, _ := report.NewWriter(format, &out, sampleOptions)
		if err := w.Write(sampleFindings[1]); err != nil {
			t.Fatal(err)
		}
		wantAll(t, out.String(), "OVP010")
	}
}

func TestNoIncompleteRunLooksLikeAPass(t *testing.T) {
	type signs struct{ prose, json, prometheus string }
	cases := map[signs]report.Summary{
		{"Incomplete:", `"complete": false`, `ocfl_lint_complete{root=""} 0`}: {FilesVerified: 1},
		{
			"Interrupted:", `"interrupted": true`, `ocfl_lint_interrupted{root=""} 1`}: {FilesVerified: 1,
			Interrupted: true,
		},
		{"carried out: no disk", `"aborted": "no disk"`, `ocfl_lint_aborted{root=""} 1`}: {Aborted: "no disk"},
		{
			"Content was not read", `"noFixity": true`, `ocfl_lint_fixity_enabled{root=""} 0`}: {Complete: true,
			NoFixity: true,
		},
		{"Verified no content", `"filesVerified": 0`, `ocfl_lint_verified_files{root=""} 0`}: {Complete: true},
		{"No base.", `"historyGaps": ["No base."]`, `ocfl_lint_history_skipped{root=""} 1`}: {
			Complete: true, FilesVerified: 1, HistoryGaps: []string{"No base."},
		},
	}
	for signs, summary := range cases {
		for _, format := range report.Formats() {
			sign := signs.prose
			switch format {
			case "json":
				sign = signs.json
			case "prometheus":
				sign = signs.prometheus
			}
			text := render(t, format, sampleOptions, nil, summary)
			wantAll(t, text, sign)
			wantNone(t, text, "Passed")
			wantNone(t, render(t, format, sampleOptions, nil, passed), sign)
		}
	}
}

// hostileNames are made of what some terminal, log or parser would obey.
var hostileNames = rapid.Custom(func(t *rapid.T) string {
	return strings.Join(rapid.SliceOfN(rapid.SampledFrom([]string{
		"a", "é", "漢", " ", "\u3000", "/", "\n", "\r", "\t", "\x00", "\x1b[31m", "\x7f", "\u0085", "\u009b",
		"\u2028", "\u202e", "\U000e0041",
		"\xff", "\xe6\xbc", "\ufffd", "FF", "\uffff",
		"::forged::", ":", "#", "##", "[", "##[error]", "%0A", `\`, `"`, "`", "|", "*", "_", "&amp;",
		"<img src=x>", "</script>", "<!--", "]]>", "[x](y)", "https://example.org", "www.example.org", "a@example.org",
		"{0}",
	}), 1, 8).Draw(t, "parts"), "")
})

func TestNamesStayText(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		name, summary := hostileNames.Draw(rt, "name"), failed
		summary.Paths, summary.Remarks, summary.HistoryGaps = []string{name}, []string{name}, []string{name}
		summary.Aborted, summary.Copies = name, []report.Copy{{Path: name}}
		options := report.Options{Verbose: rapid.Bool().Draw(rt, "verbose")}
		for _, format := range report.Formats() {
			text := render(t, format, options, []rules.Finding{named(name)}, summary)
			obeyed := func(r rune) bool { return r != '\n' && !unicode.IsGraphic(r) }
			if !utf8.ValidString(text) || strings.ContainsFunc(text, obeyed) || strings.Contains(text, "##[") {
				rt.Fatalf("%s has unescaped text: %q", format, text)
			}
			for line := range strings.Lines(text) {
				kind, _, _ := strings.Cut(line, " ")
				ours := format == "github" && (kind == "::error" || kind == "::warning")
				if !ours && strings.HasPrefix(strings.TrimSpace(line), "::") {
					rt.Fatalf("%s has a workflow command: %q", format, line)
				}
			}
		}
	})
}

func TestExcerptOffsetsOutOfRange(t *testing.T) {
	for _, bounds := range [][2]int{{-5, 2}, {4, 1}, {1, 99}, {99, 200}, {2, 3}} {
		f := fault("E033", 0, 0)
		f.Line, f.Column, f.Excerpt = 1, 1, rules.Excerpt{Text: "a漢b", Start: bounds[0], End: bounds[1]}
		wantAll(t, render(t, "text", sampleOptions, []rules.Finding{f}, failed), "a漢b", "^")
		wantAll(t, render(t, "sarif", sampleOptions, []rules.Finding{f}, failed), "startColumn")
	}
}

func BenchmarkWrite(b *testing.B) {
	findings := faults(20_000, 5, "E092")
	for _, format := range report.Formats() {
		b.Run(format, func(b *testing.B) {
			for b.Loop() {
				render(b, format, sampleOptions, findings, failed)
			}
		})
	}
}
