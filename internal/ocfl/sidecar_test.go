package ocfl

import (
	"regexp"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
)

// FuzzSidecar compares the parts of a sidecar with its grammar.
func FuzzSidecar(f *testing.F) {
	for _, seed := range []string{
		"0aF9 inventory.json", "0a \t inventory.json\r\n", "0a *inventory.json\n", " 0a inventory.json",
		"0a inventory.json\n\n",
		"0a inventory.json\r", "\uFEFF0a inventory.json", "\xff\xfe0\x00a\x00", "0a", "",
	} {
		f.Add([]byte(seed))
	}
	grammar := regexp.MustCompile(`^([0-9a-fA-F]+)[ \t]+inventory\.json[ \t\r\n]*$`)
	f.Fuzz(func(t *testing.T, text []byte) {
		sidecar := ParseSidecar(ShortFile{Text: text}, digest.SHA512)
		wellFormed := sidecar.Encoding == jsondoc.UTF8 && digest.IsHex(sidecar.Digest) && sidecar.Rest == InventoryName
		if parts := grammar.FindSubmatch(text); wellFormed != (parts != nil) || wellFormed &&
			sidecar.Digest != string(parts[1]) {
			t.Fatalf("%q was split into %q and %q", text, sidecar.Digest, sidecar.Rest)
		}
	})
}
