package spec

import (
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

var (
	e037 = &rules.Rule{
		Code: "E037", Severity: rules.Error, Citation: inventoryStructure,
		Title: "An object's id is not unique, or is not valid",
		Explanation: "An id is a string that is not empty, and names one object in a root. If two objects have the " +
			"same id, clients read one of them and never see the other. In OCFL 1.0 this code is also used for an id " +
			"that changes between versions.",
		Remedy: "Find out which object is the correct one. Remove the other, or give it a new id.",
	}
	w015 = &rules.Rule{
		Code: "W015", Severity: rules.Warning, Citation: rootHierarchies,
		Title: "A root has objects both at its top level and in a hierarchy",
		Explanation: "This suggests that objects were placed by more than one layout. It makes them hard to find " +
			"from their ids.",
		Remedy: "Choose one layout, name it in ocfl_layout.json, and move the objects to where it puts them.",
	}
)

func checkUniqueIDs(index *ocfl.ObjectIndex, r *check.Reporter) {
	seen := make(map[string]string, len(index.Others))
	byLocation := func(a, b ocfl.ObjectRef) int { return strings.Compare(a.Location, b.Location) }
	for _, object := range slices.SortedFunc(slices.Values(index.Others), byLocation) {
		other, taken := index.Placed(object.ID)
		if !taken {
			other, taken = seen[object.ID]
		}
		if taken {
			r.Report(e037, ocfl.Place{Path: object.Location}, check.ListKey(),
				"the id %q is also the id of the object at %s", object.ID, other).InObject(object)
		} else {
			seen[object.ID] = object.Location
		}
	}
}

// checkNotMixed skips a root with a layout, because E083 says more there.
func checkNotMixed(index *ocfl.ObjectIndex, r *check.Reporter) {
	if index.Root.Layout == nil && index.TopLevel != "" && index.Nested != "" {
		r.Report(w015, index.Root.Top.Place(), check.ListKey(),
			"some objects are directly in the root, like %s, and some in a hierarchy, like %s",
			index.TopLevel, index.Nested)
	}
}
