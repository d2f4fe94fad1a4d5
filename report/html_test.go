package report_test

import (
	"context"
	"html"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

func TestPageWithoutScripts(t *testing.T) {
	page := render(t, "html", sampleOptions, append([]rules.Finding{named("<script>alert(1)</script>")},
		sampleFindings...), sampleSummary)
	wantNone(t, page, "<script>alert", " src=", "<link", "url(")
	markup, _, _ := strings.Cut(page, "<script")
	wantAll(t, markup, "<h1>Failed, and incomplete</h1>", "Restore the file from an intact copy.",
		"a file lies between objects",
		"Up to 7 days", "7 to 30 days", "Over 30 days", "Never verified", ".gitattributes")
}

func TestPageInABrowser(t *testing.T) {
	chromium := ocfltest.Need(t, "chromium")
	visitor, err := os.ReadFile(filepath.Join("testdata", "visitor.html"))
	if err != nil {
		t.Fatal(err)
	}
	findings := slices.Concat([]rules.Finding{fault("W005", 50_000, 0)}, faults(20_000, 5, "E092"),
		[]rules.Finding{named("</script><img src=x>")})
	dir := ocfltest.Tree{"visitor.html": string(visitor),
		"report.html": render(t, "html", sampleOptions, findings, sampleSummary)}.TempDir(t)

	ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute)
	defer cancel()
	// No name resolves, so the page is offline. The sandbox cannot start in a container.
	browser := exec.CommandContext(ctx, chromium, "--headless", "--no-sandbox", "--disable-gpu",
		"--disable-background-networking",
		"--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND", "--allow-file-access-from-files",
		"--user-data-dir="+t.TempDir(), "--dump-dom", filepath.Join(dir, "visitor.html"))
	var log strings.Builder
	browser.Stderr, browser.WaitDelay = &log, 10*time.Second
	dom, err := browser.Output()
	if err != nil {
		t.Fatalf("%v: %s", err, log.String())
	}
	wantAll(t, html.UnescapeString(string(dom)),
		"opened: 100,002 findings, in 20,002 objects. 50 groups, 25 shown, first urn:example:000000\n",
		"more objects: 100,002 findings, in 20,002 objects. 150 groups, 25 shown",
		"one more opened: 100,002 findings, in 20,002 objects. 150 groups, 30 shown",
		"two words: 1 of 100,002 findings, in 1 object. 1 groups, 1 shown, first urn:example:019999\n",
		"no match: No finding matches the filter. 0 groups",
		"warnings: 1 of 100,002 findings, in 1 object. 1 groups, 1 shown, first urn:example:050000\n",
		"one rule: 1 of 100,002 findings, in 1 object. 1 groups, 1 shown, first </script><img src=x>\n",
		"images: 0, bars: 4, styled: grid\n")
}
