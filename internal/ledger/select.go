package ledger

import (
	"iter"
	"slices"
)

// Where there may be millions of rows, they are read in pages of at most so many rows and bytes.
// No cursor stays open between pages, so that commits can come between them.
const (
	pageRows  = 512
	pageBytes = 8 << 20
)

// withID is the condition that lets SQLite use the partial index of ids.
const withID = "id = ? AND id != ''"

func (t Tables) objectsWhere(condition string, args ...any) ([]Object, error) {
	return collect(t, (*Object).fields, "SELECT "+objectColumns+" FROM objects WHERE "+condition, args...)
}

func (t Tables) numbersWhere(condition string, args ...any) ([]int64, error) {
	return collect(t, only[int64], "SELECT object FROM objects WHERE "+condition, args...)
}

// untilPageIsFull returns the function for collectWhile that ends a page of objects.
func untilPageIsFull() func(*Object) bool {
	size := 0
	return func(o *Object) bool {
		size += o.size()
		return size < pageBytes
	}
}

// Objects yields the objects with these numbers, in that order. An error ends it.
func (t Tables) Objects(numbers []int64) iter.Seq2[Object, error] {
	return func(yield func(Object, error) bool) {
		for rest := numbers; len(rest) > 0; {
			chunk := rest[:min(len(rest), pageRows)]
			objects, err := collectWhile(t, nil, (*Object).fields, untilPageIsFull(),
				"SELECT "+objectColumns+" FROM "+numbered, numberList(chunk))
			if err != nil {
				yield(Object{}, err)
				return
			}
			done := len(chunk)
			if len(objects) > 0 {
				done = slices.Index(chunk, objects[len(objects)-1].Number) + 1
			}
			rest = rest[done:]
			for i := range objects {
				if !yield(objects[i], nil) {
					return
				}
			}
		}
	}
}

// Object returns the object with a number, or the zero Object.
func (t Tables) Object(number int64) (Object, error) {
	for o, err := range t.Objects([]int64{number}) {
		return o, err
	}
	return Object{}, nil
}

// LastObject returns the highest number that an object has, or zero.
func (t Tables) LastObject() (int64, error) {
	return t.number("SELECT coalesce(max(object), 0) FROM objects")
}

// WithID returns the objects of all copies that have an id, oldest first.
func (t Tables) WithID(id string) ([]Object, error) {
	return t.objectsWhere(withID+" ORDER BY object", id)
}

// AtPath returns the objects of a copy that are at a path or were there, oldest first.
func (t Tables) AtPath(copyNumber int64, path string) ([]Object, error) {
	return t.objectsWhere("copy = ? AND path = ? ORDER BY +object", copyNumber, path)
}

// WithoutID returns the objects of a copy that have that sidecar digest, and whose id is not known.
func (t Tables) WithoutID(copyNumber int64, sidecarDigest string) ([]Object, error) {
	return t.objectsWhere("id = '' AND stamp = ? AND stamp != '' AND +copy = ?", sidecarDigest, copyNumber)
}

// GoneBeneath returns the gone objects of a copy whose paths lie beneath a directory.
func (t Tables) GoneBeneath(copyNumber int64, dir string) ([]Object, error) {
	const afterSlash = "0"
	return t.objectsWhere("copy = ? AND path > ? AND path < ? AND state = ?", copyNumber, dir+"/", dir+afterSlash, Gone)
}

// InPathOrder returns those numbers of a copy's objects that keep accepts.
func (t Tables) InPathOrder(copyNumber int64, keep func(int64) bool) ([]int64, error) {
	numbers, err := t.numbersWhere("copy = ? ORDER BY path", copyNumber)
	return slices.DeleteFunc(numbers, func(n int64) bool { return !keep(n) }), err
}

// NotClosed returns those of the numbers that belong to objects of a copy which are still expected.
func (t Tables) NotClosed(copyNumber int64, numbers []int64) (kept []int64, err error) {
	for chunk := range slices.Chunk(numbers, 16*pageRows) {
		some, err := collect(t, only[int64], "SELECT object FROM "+numbered+" WHERE copy = ? AND state != ?",
			numberList(chunk), copyNumber, Closed)
		if err != nil {
			return nil, err
		}
		kept = append(kept, some...)
	}
	return kept, nil
}

// Problems returns the numbers of a copy's objects that are gone, failed or unread.
func (t Tables) Problems(copyNumber int64) ([]int64, error) {
	return t.numbersWhere("+copy = ? AND (state = ? OR state != ? AND (errors != '' OR incomplete)) ORDER BY +path",
		copyNumber, Gone, Closed)
}

// WithFaults returns the numbers of a copy's objects that are not at their paths, or have a fault of any severity.
func (t Tables) WithFaults(copyNumber int64) ([]int64, error) {
	return t.numbersWhere("+copy = ? AND state != ? AND (state != ? OR codes != '')", copyNumber, Closed, Present)
}

// Differing returns the numbers of the objects in one copy for which another copy has no object with the same id
// and history.
func (t Tables) Differing(from, other int64) ([]int64, error) {
	return t.numbersWhere(`+copy = ? AND NOT EXISTS (SELECT 1 FROM objects AS other
		WHERE other.id = objects.id AND other.id != '' AND other.copy = ? AND other.history IS objects.history)`,
		from, other)
}

// UncheckedAndUnequal returns the numbers of the objects in one copy that were not checked since they came or changed,
// and for which another copy has no object with the same id and sidecar digest.
func (t Tables) UncheckedAndUnequal(from, other int64) ([]int64, error) {
	return t.numbersWhere(`+copy = ?1 AND state = ?3 AND id != '' AND checked_run < max(first_run, changed_run)
		AND NOT EXISTS (SELECT 1 FROM objects AS other WHERE other.id = objects.id AND other.id != ''
			AND other.copy = ?2 AND other.state = ?3 AND other.stamp = objects.stamp)`, from, other, Present)
}

// Ref names an object.
type Ref struct {
	Number   int64
	Path, ID string
}

// Refs calls visit for each of the objects with these numbers.
func (t Tables) Refs(numbers []int64, visit func(Ref)) error {
	fields := func(r *Ref) []any { return []any{&r.Number, &r.Path, &r.ID} }
	for chunk := range slices.Chunk(numbers, pageRows) {
		refs, err := collect(t, fields, "SELECT object, path, id FROM "+numbered, numberList(chunk))
		if err != nil {
			return err
		}
		for _, ref := range refs {
			visit(ref)
		}
	}
	return nil
}

// Duplicates returns the objects of a copy that share their id with another one in the same storage root,
// in the order of their ids.
func (t Tables) Duplicates(copyNumber int64) ([]Ref, error) {
	// The inner query needs only the index, and as a rule finds nothing.
	return collect(t, func(r *Ref) []any { return []any{&r.Number, &r.Path, &r.ID} }, `
		SELECT object, path, id
		FROM (SELECT id AS shared FROM objects INDEXED BY objects_by_id WHERE id != '' AND copy = ?1
			GROUP BY id HAVING count(*) > 1)
		CROSS JOIN objects ON id = shared AND id != '' AND copy = ?1 AND state = ?2 AND root != ?3
		WHERE EXISTS (SELECT 1 FROM objects AS other
			WHERE other.id = shared AND other.id != '' AND other.copy = ?1 AND other.object != objects.object
			AND other.state = ?2 AND other.root = objects.root
			AND substr(CAST(other.path AS BLOB), 1, other.root) = substr(CAST(objects.path AS BLOB), 1, other.root))
		ORDER BY id, path`, copyNumber, Present, Unknown)
}

// Sample returns the paths of a few objects by which to recognize a copy: some at or after a path, and the first
// and last of all.
func (t Tables) Sample(copyNumber int64, near string) ([]string, error) {
	const some = "SELECT * FROM (SELECT path FROM objects WHERE copy = ?1 AND state = ?2 "
	return collect(t, only[string], some+"AND path >= ?3 ORDER BY path LIMIT 4) UNION ALL "+
		some+"ORDER BY path LIMIT 4) UNION ALL "+some+"ORDER BY path DESC LIMIT 4)", copyNumber, Present, near)
}
