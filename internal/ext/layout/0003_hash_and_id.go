package layout

// hashAndID puts each object under tuples of its id's digest, in a directory
// named by the encoded id.
func hashAndID(p *parameters) mapping {
	algorithm, tuples := digestTuples(p)
	return func(id string) (string, error) {
		sum := algorithm.Hex([]byte(id))
		return tuples.path(sum, encapsulationDirectory(id, sum)), nil
	}
}

func encapsulationDirectory(id, sum string) string {
	const (
		longest   = 100
		hexDigits = "0123456789abcdef"
	)
	name := make([]byte, 0, longest+len("%00"))
	for i := range len(id) {
		if c := id[i]; isSafe(c) {
			name = append(name, c)
		} else {
			name = append(name, '%', hexDigits[c>>4], hexDigits[c&0xF])
		}
		if len(name) > longest {
			return string(name[:longest]) + "-" + sum
		}
	}
	return string(name)
}

func isSafe(c byte) bool {
	return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || '0' <= c && c <= '9' || c == '-' || c == '_'
}
