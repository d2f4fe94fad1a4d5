package report_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/report"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

func text(t *testing.T, options report.Options, findings ...rules.Finding) string {
	t.Helper()
	return render(t, "text", options, findings, failed)
}

func TestSoundStoreIsOneLine(t *testing.T) {
	want := "3 objects, 0 invalid: 0 errors, 0 warnings. Verified 14 files (900 B).\n"
	if got := render(t, "text", report.Options{}, nil, passed); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestColor(t *testing.T) {
	wantAll(t, text(t, report.Options{Color: true}, sampleFindings...), "\x1b[31;1merror E092",
		"\x1b[33;1mwarning W005")
}

func TestCaretsLineUp(t *testing.T) {
	for name, c := range map[string]struct{ before, token, after, source, carets string }{
		"tabs":      {"\t\t", `"id"`, ":", `        "id":`, "        ^^^^"},
		"wide":      {`"漢字": `, `"地図"`, ",", `"漢字": "地図",`, "        ^^^^^^"},
		"combining": {"e\u0301 ", "x", "", "e\u0301 x", "  ^"},
		"escapes":   {"\x1b\xff", "x", "\r", `\x1b\xffx`, "        ^"},
		"no token":  {"ab", "", "", "ab", "  ^"},
		"digest":    {`"`, strings.Repeat("ab", 64), `": [`, `"abababababab…": [`, " ^^^^^^^^^^^^^"},
		"long": {
			strings.Repeat("<", 500), "x", strings.Repeat(">", 500),
			"…" + strings.Repeat("<", 48) + "x" + strings.Repeat(">", 48) + "…", strings.Repeat(" ", 49) + "^",
		},
	} {
		t.Run(name, func(t *testing.T) {
			f := fault("E033", 0, 0)
			f.Line, f.Excerpt = 12, rules.Excerpt{Text: c.before + c.token + c.after, Start: len(c.before),
				End: len(c.before + c.token)}
			wantAll(t, text(t, report.Options{}, f), "     12 | "+c.source+"\n        | "+c.carets+"\n")
		})
	}
}

func TestDigestsAreShortened(t *testing.T) {
	long, md5 := strings.Repeat("0123456789abcdef", 4), strings.Repeat("ab", 16)
	for message, want := range map[string]string{
		"is " + long + ".":                       "is 0123456789ab….",
		`"` + long + `", sha256:` + long:         `"0123456789ab…", sha256:0123456789ab…`,
		long + " for " + long[:20] + "f" + md5:   long[:21] + "… for " + long[:20] + "f…",
		long + "0 for " + long + "1":             "",
		"the key " + md5:                         "",
		"move it to a/" + long:                   "",
		long + "/v1 and " + long + ".tif differ": "",
	} {
		if want == "" {
			want = message
		}
		f := fault("E092", 0, 0)
		f.Message = message
		wantAll(t, text(t, report.Options{}, f), ": "+want+"\n")
		wantAll(t, text(t, report.Options{Verbose: true}, f), ": "+message+"\n")
	}
}

func TestFoldingInOneObject(t *testing.T) {
	findings := faults(1, 1000, "E092", "W009")
	rest := fault("E092", 0, 0)
	rest.Omitted = 99_000
	findings = append(findings, rest, fault("E023", 0, 5000))
	got := text(t, report.Options{}, findings...)
	wantAll(t, got, "… and 997 more W009, 99,980 more E092 in this object", "error E023: file 5000",
		"Folded 100,977 of 101,001 findings", "add -v")
	if errors, warnings := strings.Count(got, "error E092:"), strings.Count(got, "warning W009:"); errors != 20 ||
		warnings != 3 {
		t.Errorf("shows %d errors and %d warnings", errors, warnings)
	}
	if shown := strings.Count(text(t, report.Options{Verbose: true}, findings...),
		"is at fault"); shown != len(findings) {
		t.Errorf("verbose shows %d of %d", shown, len(findings))
	}
}

func TestBadlyDamagedObjectStaysSmall(t *testing.T) {
	var codes []string
	for n := range 40 {
		codes = append(codes, fmt.Sprintf("E%03d", n))
	}
	findings := faults(1, 100, codes...)
	for i := range findings {
		findings[i].Hint = strings.Repeat("x", 1200)
	}
	got := text(t, report.Options{}, findings...)
	if len(got) > 100_000 {
		t.Errorf("the report has %d bytes", len(got))
	}
	for _, code := range codes {
		wantAll(t, got, "error "+code+":")
	}
}

func TestFoldingStillNamesDamagedObjects(t *testing.T) {
	findings := append(faults(600, 2, "E060", "W005"), fault("E060", 600, 0), fault("E092", 600, 0))
	for _, format := range []string{"text", "github", "markdown"} {
		got := render(t, format, report.Options{}, findings, failed)
		for object := range 500 {
			wantAll(t, got, fmt.Sprintf("urn:example:%06d", object))
		}
		// A rare fault is shown in full, however many of a common one came first.
		wantAll(t, got, "E060 ×2", "… and 100 more", "store/000600/v1/content/000000.tif")
		wantNone(t, got, "urn:example:000500")
	}
}

func TestAShownObjectShowsAllItsDamage(t *testing.T) {
	findings := append(faults(101, 1, "E092", "W005"), fault("E092", 101, 1), fault("W005", 101, 2),
		fault("E024", 101, 3), fault("E092", 101, 4))
	got := text(t, report.Options{}, findings...)
	wantAll(t, got, "000099/v1/content/000000.tif: error", "  store/000100  urn:example:000100  E092\n", `
urn:example:000101
  store/000101/v1/content/000001.tif: error E092: file 1 is at fault
  store/000101/v1/content/000003.tif: error E024: file 3 is at fault
  store/000101/v1/content/000004.tif: error E092: file 4 is at fault

`, "Folded 100 of 206")
}

func TestWarningsFoldAcrossObjects(t *testing.T) {
	findings := faults(100, 1, "W005")
	got := text(t, sampleOptions, findings...)
	wantAll(t, got, "urn:example:000002", "warning W005  100 in 100 objects  An id is not a URI", "Folded 97 of 100")
	wantNone(t, got, "urn:example:000003")
	wantAll(t, text(t, report.Options{FailOn: rules.Warning}, findings...), "urn:example:000099")
}

func TestFaultsOutsideObjectsFoldByFile(t *testing.T) {
	var findings []rules.Finding
	for n := range 120 {
		findings = append(findings, rules.Finding{Code: "E084", Severity: rules.Error,
			Path: fmt.Sprintf("store/%d/stray", n/2)})
	}
	wantAll(t, text(t, report.Options{}, findings...), "\nstore/49/stray: error E084", "\n  store/59/stray  E084 ×2\n")
}

func TestQuiet(t *testing.T) {
	quiet := report.Options{Quiet: true}
	for _, format := range []string{"text", "github"} {
		if got := render(t, format, quiet, faults(20, 1, "W005"), passed); got != "" {
			t.Errorf("%s: a clean run says %q", format, got)
		}
		got := render(t, format, quiet, sampleFindings, sampleSummary)
		wantAll(t, got, "E092", "RUN001", "3 objects, 1 invalid")
		wantNone(t, got, "W005", "GIT003")
		wantAll(t, render(t, format, quiet, nil, report.Summary{}), "Incomplete")
		wantAll(t, render(t, format, quiet, nil, report.Summary{Complete: true, NoFixity: true}),
			"Content was not read")
	}
	got := text(t, report.Options{Quiet: true, FailOn: "never"}, sampleFindings...)
	wantAll(t, got, "RUN001")
	wantNone(t, got, "E092")
	wantAll(t, render(t, "json", quiet, sampleFindings, sampleSummary), "W005")
}

func TestDamageStandsOutAmongConvertedFiles(t *testing.T) {
	findings := faults(1000, 2, "E092")
	for i := range findings[:1999] {
		findings[i].Cause = "line-endings"
	}
	wantAll(t, text(t, report.Options{}, findings...),
		"urn:example:000003  E092 (line endings) ×2\n", "store/000999/v1/content/000001.tif: error E092",
		"2,000 in 1,000 objects")
}

func TestLineEndingsAreExplainedOnce(t *testing.T) {
	findings := faults(50, 2, "E092")
	for _, format := range []string{"text", "markdown"} {
		wantNone(t, render(t, format, report.Options{}, findings, failed), ".gitattributes")
	}
	findings[98].Cause, findings[99].Cause = "line-endings", "line-endings"
	for _, format := range []string{"text", "markdown"} {
		got := render(t, format, report.Options{}, findings, failed)
		wantAll(t, got, "line endings explain 2 findings", "/** -text")
		if n := strings.Count(got, ".gitattributes"); n != 1 {
			t.Errorf("%s gives the remedy %d times", format, n)
		}
	}
}
