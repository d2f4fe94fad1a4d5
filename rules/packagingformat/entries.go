package packagingformat

import (
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/dans"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
)

// entry is a member of the manifest.
type entry struct {
	jsondoc.Member
	// format is name/version, or "" if the entry lacks either.
	format string
	// rightKey is the digest of format, or "" if that or the algorithm is unknown.
	rightKey string
	// duplicate is true if another entry has the same format, and comes first or has the right key.
	duplicate bool
}

// keyIsRight ignores letter case, as OCFL does for every digest.
func (e entry) keyIsRight() bool { return e.rightKey != "" && strings.EqualFold(e.Key, e.rightKey) }

func (e entry) describe() string {
	if e.format == "" {
		return "the entry " + jsondoc.Quote(e.Key)
	}
	return jsondoc.Quote(e.format)
}

func namingAlgorithm(e *ocfl.Extension) digest.Algorithm {
	return dans.FormatAlgorithm(e.Config.Value(), dans.NamingAlgorithmKey)
}

// entriesOf returns the entries of the manifest, and whether there is one.
func entriesOf(e *ocfl.Extension) ([]entry, bool) {
	manifest := e.Index.Value().Get("manifest")
	if !manifest.Is(jsondoc.Object) {
		return nil, false
	}
	algorithm := namingAlgorithm(e)
	entries := make([]entry, len(manifest.Members))
	byFormat := map[string]*entry{}
	for i, member := range manifest.Members {
		current := &entries[i]
		current.Member = member
		format, whole := dans.FormatName(member.Value)
		if !whole {
			continue
		}
		if current.format = format; algorithm != digest.Unknown {
			current.rightKey = algorithm.Hex([]byte(format))
		}
		switch other := byFormat[format]; {
		case other == nil:
			byFormat[format] = current
		case current.keyIsRight() && !other.keyIsRight():
			byFormat[format], other.duplicate = current, true
		default:
			current.duplicate = true
		}
	}
	return entries, true
}

// repeatsEntry reports whether a duplicate key is that of an entry, for the same format again.
func repeatsEntry(e *ocfl.Extension, duplicate jsondoc.Member) bool {
	first, _ := dans.FormatName(e.Index.Value().Get("manifest").Get(duplicate.Key))
	second, whole := dans.FormatName(duplicate.Value)
	return whole && first == second
}
