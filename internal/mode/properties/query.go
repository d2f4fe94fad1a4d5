package properties

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
)

// Query says which versions of each object are wanted. The zero value asks for every head.
type Query struct {
	allVersions bool
	// version is empty for the head.
	version    ocfl.VersionName
	conditions []Condition
}

// ParseQuery reads the flags --version and --where.
func ParseQuery(version string, where []string) (q Query, err error) {
	switch name := ocfl.VersionName(strings.ToLower(version)); {
	case name == "all":
		q.allVersions = true
	case name.Valid():
		q.version = name
	case name != "head":
		return q, fmt.Errorf("--version: %q is not head, all, or a version such as v2", version)
	}
	for _, text := range where {
		condition, err := ParseCondition(text)
		if err != nil {
			return q, fmt.Errorf("--where: %w", err)
		}
		q.conditions = append(q.conditions, condition)
	}
	return q, nil
}

// versionsIn returns the versions to look at, as the inventory spells them.
func (q Query) versionsIn(inv *ocfl.Inventory) (names []ocfl.VersionName) {
	for _, version := range inv.Versions {
		name := version.Name
		isWanted := q.allVersions || q.version == "" && name == inv.Latest() ||
			q.version != "" && name.Valid() && name.Compare(q.version) == 0
		if isWanted && name.Valid() {
			names = append(names, ocfl.VersionName(strings.Clone(string(name)))) // do not keep the inventory
		}
	}
	return names
}

func (q Query) matches(properties *jsondoc.Value) bool {
	return !slices.ContainsFunc(q.conditions, func(c Condition) bool { return !c.holds(properties) })
}
