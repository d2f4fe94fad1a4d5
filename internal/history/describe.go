package history

import (
	"fmt"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
)

// partNames is in the order of the Parts.
var partNames = []string{
	"the object's id", "its name", "its date", "its message", "its user", "the names of its files",
	"the content of its files", "its content paths", "its metadata or its paths", "the digest algorithm",
	"its own inventory",
}

// Describe says what differs in the changed versions, as in "v1 (the content of a.txt), v2 (its date, its user)".
// Object is the one that was observed. It may be nil, and then no file is named.
func (d Difference) Describe(object *ocfl.Object) string {
	return firstFew(len(d.Changed), func(i int) string { return d.Changed[i].describe(object) })
}

func (c *Change) describe(object *ocfl.Object) string {
	var parts []string
	for i, name := range partNames {
		part := Parts(1) << i
		if c.Parts&part == 0 {
			continue
		}
		if part == Content {
			if file := c.changedFile(object); file != "" {
				name = "the content of " + file
			}
		}
		parts = append(parts, name)
	}
	return fmt.Sprintf("%s (%s)", c.Version, strings.Join(parts, ", "))
}

// changedFile returns the logical path of the only file whose content has changed, or "".
func (c *Change) changedFile(object *ocfl.Object) (file string) {
	if object == nil || object.Draft != nil || c.contentDelta.plain == 0 {
		return ""
	}
	weighted := uint32(0)
	for path := range object.Current.Versions[c.index].State.Sorted() {
		if weighted += c.contentDelta.plain; weighted != c.contentDelta.weighted {
			continue
		}
		if file != "" {
			return "" // two files fit
		}
		file = path.Text
	}
	return file
}
