package history

import (
	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
)

// EarlierAlgorithms returns the algorithms of a known record that an object no longer uses. To compare the two,
// the content must be hashed with those too.
func (r *Record) EarlierAlgorithms(o *ocfl.Object) (set digest.Set) {
	if r == nil || o.Draft != nil {
		return 0
	}
	for i := range r.Versions {
		if algorithm := digest.Lookup(r.Versions[i].Algorithm); algorithm != o.Algorithm {
			set = set.With(algorithm)
		}
	}
	return set
}

// Rehash makes the record of an object comparable with a known record that has another digest algorithm. It uses the
// digests that were computed from the content, and leaves out each version that has an unread or damaged file.
func (r *Record) Rehash(o *ocfl.Object, known *Record) {
	if r == nil || known.EarlierAlgorithms(o) == 0 {
		return
	}
	h := newHasher(o.Current)
	for i := range min(len(r.Versions), len(known.Versions)) {
		algorithm, version := digest.Lookup(known.Versions[i].Algorithm), &o.Current.Versions[i]
		if algorithm == o.Algorithm {
			continue
		}
		complete := true
		rehashed := h.state(version, func(path ocfl.Path) string {
			node, _ := o.Top.Find(h.contentPath(version, path))
			if node == nil || !hasSound(node.ContentFile, algorithm) {
				complete = false
				return ""
			}
			return node.ContentFile.Sums().Hex(algorithm)
		})
		if complete {
			r.Versions[i].rehashed = rehashed
		}
	}
}

func hasSound(file *ocfl.ContentFile, algorithm digest.Algorithm) bool {
	return file != nil && file.Sound && file.Sums().Algorithms().Has(algorithm)
}
