package ledger

import (
	"iter"
	"slices"
	"strings"
)

// The states of an object.
const (
	present = "present"
	// displaced: another object has taken its path, and no run has yet finished
	// looking for it elsewhere.
	displaced = "displaced"
	gone      = "gone"
	// closed: it is gone, and nothing more is expected of it.
	closed = "closed"
)

const unknownSize = -1

// object is a row of the table objects.
type object struct {
	number int64
	facts
	marks
}

// facts stay as they are from check to check, as long as nothing happens.
type facts struct {
	path, id, state string
	// stamp is as the last check saw it, and changed says that the content has not
	// had its turn since the stamp became that.
	stamp    string
	changed  bool
	bytes    int64
	firstRun int64
	// errors are the codes that stand against it, sorted and joined by spaces.
	errors        string
	contentFailed bool
	incomplete    bool
	head          string
	// history is the encoded record that later states are held against, and
	// disputed is one that contradicts it.
	history, disputed string
}

// marks move with each check, and alike for the objects that are checked together.
type marks struct {
	// checkedRun is the last run that checked it, and turn the last that set out to
	// read its content.
	checkedRun, turn int64
	// verified is the time of the last good verification. ageFrom is the latest of
	// that, its first sighting and the last decision accepted.
	verified, ageFrom int64
	passCount         int64
	passes            string
}

const objectColumns = `object, path, id, state, stamp, changed, bytes, first_run, errors, content_failed,
	incomplete, head, history, disputed, checked_run, turn, verified, age_from, pass_count, passes`

func (o *object) fields() []any {
	return []any{
		&o.number, &o.path, &o.id, &o.state, &o.stamp, &o.changed, &o.bytes, &o.firstRun, &o.errors, &o.contentFailed,
		&o.incomplete, &o.head, (*blob)(&o.history), (*blob)(&o.disputed),
		&o.checkedRun, &o.turn, &o.verified, &o.ageFrom, &o.passCount, &o.passes,
	}
}

func (o *object) appendValues(values []any) []any {
	return append(values,
		o.number, o.path, o.id, o.state, o.stamp, o.changed, o.bytes, o.firstRun, o.errors, o.contentFailed,
		o.incomplete, o.head, []byte(o.history), []byte(o.disputed),
		o.checkedRun, o.turn, o.verified, o.ageFrom, o.passCount, o.passes,
	)
}

// blob reads a BLOB or NULL into a string, which keeps facts comparable.
type blob string

func (b *blob) Scan(value any) error {
	data, _ := value.([]byte)
	*b = blob(data)
	return nil
}

func selectObjects(q querier, condition string, args ...any) ([]object, error) {
	return collect(q, (*object).fields, "SELECT "+objectColumns+" FROM objects WHERE "+condition, args...)
}

// withID is the condition that lets SQLite use the partial index of ids.
const withID = "id = ? AND id != ''"

// objectsNumbered returns the objects in the order of the numbers.
func objectsNumbered(q querier, numbers []int64) ([]object, error) {
	return collect(q, (*object).fields, "SELECT "+objectColumns+" FROM "+numbered, numberList(numbers))
}

// eachObject yields the objects in the order of the numbers, a page at a time.
// An error ends it.
func eachObject(q querier, numbers []int64) iter.Seq2[object, error] {
	return func(yield func(object, error) bool) {
		for chunk := range slices.Chunk(numbers, page) {
			objects, err := objectsNumbered(q, chunk)
			if err != nil {
				yield(object{}, err)
				return
			}
			for _, o := range objects {
				if !yield(o, nil) {
					return
				}
			}
		}
	}
}

// isOther reports whether a trusted id shows that another object is at o's path.
func (o *object) isOther(id string) bool {
	return o.history != "" && o.id != id
}

func joinCodes(lists ...[]string) string {
	codes := slices.Concat(lists...)
	slices.Sort(codes)
	return strings.Join(slices.Compact(codes), " ")
}
