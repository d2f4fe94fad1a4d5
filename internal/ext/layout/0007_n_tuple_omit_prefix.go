package layout

import (
	"slices"
	"strings"
)

// nTupleOmitPrefix puts each object under tuples of its id without the prefix,
// which is first padded and then perhaps reversed.
func nTupleOmitPrefix(p *parameters) mapping {
	delimiter := p.text("delimiter", ":")
	tuples := tuples{size: p.integer("tupleSize", 3), number: p.integer("numberOfTuples", 3)}
	padRight := p.text("zeroPadding", "left") == "right"
	reverse := p.boolean("reverseObjectRoot")
	return func(id string) (string, error) {
		name, err := omitASCIIPrefix(id, delimiter)
		if err != nil || name == "" {
			return "", err
		}
		zeros := strings.Repeat("0", max(tuples.length()-len(name), 0))
		padded := []byte(zeros + name)
		if padRight {
			padded = []byte(name + zeros)
		}
		if reverse {
			slices.Reverse(padded)
		}
		return tuples.path(string(padded), name), nil
	}
}
