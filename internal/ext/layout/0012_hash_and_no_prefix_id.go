package layout

import "strings"

// hashAndNoPrefixID is layout 0003, applied to each id without its prefix.
func hashAndNoPrefixID(p *parameters) mapping {
	place := hashAndID(p)
	delimiters := p.texts("delimiters")
	return func(id string) (string, error) { return place(afterLastDelimiter(id, delimiters)) }
}

// afterLastDelimiter differs from omitPrefix as the definitions do: letter case
// counts, and a delimiter that ends the id is passed over.
func afterLastDelimiter(id string, delimiters []string) string {
	start, searched := 0, id[:max(len(id)-1, 0)]
	for _, delimiter := range delimiters {
		if at := strings.LastIndex(searched, delimiter); at >= 0 {
			start = max(start, at+len(delimiter))
		}
	}
	return id[start:]
}
