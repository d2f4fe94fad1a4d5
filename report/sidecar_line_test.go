package report

import (
	"strings"
	"testing"
)

func TestSidecarLineIsNotShortened(t *testing.T) {
	digest := strings.Repeat("ab", 64)
	line := `"` + digest + `  inventory.json"`
	if got, want := shortenDigests(digest+" and "+line, 4), "abab… and "+line; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
