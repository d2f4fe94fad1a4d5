package edit

import (
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/dans"
)

// KeyChange is the old and the new key of a packaging format.
type KeyChange struct{ Format, Old, New string }

// FormatKeys gives each entry of a packaging format inventory the key that its name and version have.
// It changes only the keys that accept agrees to, and returns those. A format that is listed twice stays as it is.
func (f *File) FormatKeys(algorithm digest.Algorithm, accept func(KeyChange) bool) (changes []KeyChange) {
	manifest := f.Doc.Root.Get("manifest")
	if manifest == nil || !algorithm.IsHash() {
		return nil
	}
	count := map[string]int{}
	for _, entry := range manifest.Members {
		format, _ := dans.FormatName(entry.Value)
		count[format]++
	}
	for _, entry := range manifest.Members {
		format, whole := dans.FormatName(entry.Value)
		change := KeyChange{Format: format, Old: entry.Key, New: algorithm.Hex([]byte(format))}
		if !whole || count[format] > 1 || strings.EqualFold(change.Old, change.New) || !accept(change) {
			continue
		}
		current := f.Doc.Root.Get("manifest").Member(entry.Key) // an earlier change may have moved it
		if f.apply([]splice{f.rename(current, change.New)}, "give %q the key %s", format, change.New) {
			changes = append(changes, change)
		}
	}
	return changes
}
