package layout

// hashedNTuple puts each object under tuples of its id's digest, in a directory
// named by that digest or by the rest of it.
func hashedNTuple(p *parameters) mapping {
	algorithm, tuples := digestTuples(p)
	leafStart := 0
	if p.boolean("shortObjectRoot") {
		leafStart = tuples.length()
	}
	if leafStart == algorithm.HexLen() {
		p.conflict([]string{"shortObjectRoot", "numberOfTuples", "tupleSize", "digestAlgorithm"},
			"set it to false, or use fewer or shorter tuples",
			"shortObjectRoot is true, but the tuples take all %d characters of the digest, "+
				"so none is left for the object root", leafStart)
	}
	return func(id string) (string, error) {
		sum := algorithm.Hex([]byte(id))
		return tuples.path(sum, sum[leafStart:]), nil
	}
}
