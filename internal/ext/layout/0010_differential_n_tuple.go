package layout

import (
	"fmt"
	"strings"
)

// differentialNTuple cuts each id, without its prefix, into directories of the given lengths.
func differentialNTuple(p *parameters) mapping {
	delimiter := p.text("delimiter", ":")
	sizes := p.integers("tupleSegmentSizes", []int{2, 3, 2, 4})
	withLeaf := p.boolean("fullIdentifierAsObjectRoot")
	length := 0
	for _, size := range sizes {
		length += size
	}
	return func(id string) (string, error) {
		name, err := omitASCIIPrefix(id, delimiter)
		if err != nil {
			return "", err
		}
		if len(name) != length {
			return "", fmt.Errorf("%q has %d characters, but tupleSegmentSizes add up to %d", name, len(name), length)
		}
		elements, rest := make([]string, 0, len(sizes)+1), name
		for _, size := range sizes {
			elements, rest = append(elements, rest[:size]), rest[size:]
		}
		if withLeaf {
			elements = append(elements, name)
		}
		return strings.Join(elements, "/"), nil
	}
}
