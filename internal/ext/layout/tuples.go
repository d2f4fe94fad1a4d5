package layout

import (
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/digest"
)

// tuples are the directories of equal length that are cut from the start of a text.
type tuples struct{ size, number int }

func (t tuples) length() int { return t.size * t.number }

// path returns the tuples of text, followed by leaf.
func (t tuples) path(text, leaf string) string {
	var path strings.Builder
	path.Grow(t.length() + t.number + len(leaf))
	for i := range t.number {
		path.WriteString(text[i*t.size : (i+1)*t.size])
		path.WriteByte('/')
	}
	path.WriteString(leaf)
	return path.String()
}

const useFewerTuples = "use fewer or shorter tuples"

// digestTuples reads the parameters that layouts 0003, 0004 and 0012 share.
func digestTuples(p *parameters) (digest.Algorithm, tuples) {
	algorithm := digest.Lookup(p.text("digestAlgorithm", "sha256"))
	t := tuples{size: p.integer("tupleSize", 3), number: p.integer("numberOfTuples", 3)}
	if (t.size == 0) != (t.number == 0) {
		p.conflict([]string{"tupleSize", "numberOfTuples"}, "set both to 0 for no tuples, or neither",
			"tupleSize is %d and numberOfTuples is %d, but if one is 0 the other must be too", t.size, t.number)
	}
	if t.length() > algorithm.HexLen() {
		p.conflict([]string{"numberOfTuples", "tupleSize", "digestAlgorithm"}, useFewerTuples,
			"numberOfTuples times tupleSize is %d, but a digest in %s has only %d characters",
			t.length(), algorithm, algorithm.HexLen())
	}
	return algorithm, t
}
