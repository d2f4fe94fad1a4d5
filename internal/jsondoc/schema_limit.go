package jsondoc

import "fmt"

// gojsonschema spends kilobytes on each violation, and spells out its whole path.
const (
	maxSchemaValues    = 200_000
	maxSchemaPathBytes = 16 << 20
)

// LimitForSchema gives up a tree that would cost too much to hold against a schema.
func (d *Document) LimitForSchema() {
	switch {
	case d.Root == nil:
		return
	case d.values > maxSchemaValues:
		d.Excess = fmt.Sprintf("has more than %d values", maxSchemaValues)
	case pathBytes(d.Root, 0) > maxSchemaPathBytes:
		d.Excess = fmt.Sprintf("has values whose paths add up to more than %d MiB", maxSchemaPathBytes>>20)
	default:
		return
	}
	d.Root, d.Duplicates = nil, nil
}

func pathBytes(v *Value, own int) int {
	const step = 16
	total := own
	for _, member := range v.Members {
		total += pathBytes(member.Value, own+step+len(member.Key))
	}
	for _, item := range v.Items {
		total += pathBytes(item, own+step)
	}
	return total
}
