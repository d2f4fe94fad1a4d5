package dans

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
)

// Revision is a revision of the extensions' definitions.
type Revision uint8

// The revisions.
const (
	Auto      Revision = iota // whichever the storage root documents
	Draft                     // simple types and objects only
	Published                 // adds the type array, with itemType, and the key default
)

// String returns the name that ParseRevision takes.
func (r Revision) String() string { return [...]string{"auto", "draft", "published"}[r] }

// ParseRevision returns the revision of that name. The empty name means Auto.
func ParseRevision(name string) (Revision, error) {
	for r := Auto; r <= Published; r++ {
		if name == "" || strings.EqualFold(name, r.String()) {
			return r, nil
		}
	}
	return Auto, fmt.Errorf("unknown DANS revision %q: use auto, draft or published", name)
}

// statusField matches the header field with any list marker and emphasis.
var statusField = regexp.MustCompile("(?im)(?:^|\r)[-+*_ \t]*status[*_ \t]*:[*_` \t]*([a-z]+)")

// RevisionOf returns the revision that a copy of property-registry.md has as its
// status. Anything else, nil included, is Draft.
func RevisionOf(propertyRegistryMarkdown []byte) Revision {
	text, _ := jsondoc.Decode(propertyRegistryMarkdown)
	if status := statusField.FindSubmatch(text); status != nil && strings.EqualFold(string(status[1]), "published") {
		return Published
	}
	return Draft
}
