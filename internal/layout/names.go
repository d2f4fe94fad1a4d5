package layout

import (
	"maps"
	"slices"
)

// Names returns the names of the layouts that are Known, in order.
func Names() []string { return slices.Sorted(maps.Keys(layouts)) }
