package ocfl

import (
	"fmt"
	"strings"
)

// DescribeVersions names versions for a message, such as "v1 to v3 and v7". They must be valid and in order.
func DescribeVersions(names []VersionName) string {
	const mostRanges = 5
	var parts []string
	for len(names) > 0 && len(parts) < mostRanges {
		length := 1
		for length < len(names) && names[length-1].Next() == names[length] {
			length++
		}
		if length > 2 {
			parts, names = append(parts, fmt.Sprintf("%s to %s", names[0], names[length-1])), names[length:]
		} else {
			parts, names = append(parts, string(names[0])), names[1:]
		}
	}
	if len(names) > 0 {
		parts = append(parts, fmt.Sprintf("%d more", len(names)))
	}
	last := len(parts) - 1
	if last < 1 {
		return strings.Join(parts, "")
	}
	return strings.Join(parts[:last], ", ") + " and " + parts[last]
}
