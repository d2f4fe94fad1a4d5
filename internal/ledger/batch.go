package ledger

import (
	"database/sql"
	"slices"
	"strings"
)

// Batch collects changes that are written together. The zero value is empty.
type Batch struct {
	objects []Object
	// progressed has the objects of which only the Progress has changed. On most nights that is nearly all of them,
	// and one statement serves thousands.
	progressed map[Progress][]int64
	events     []Event
	// size is about the memory that the changes take.
	size int
}

// Add adds an object with its new events. Stored is the object as the ledger has it, or nil if that is not sure.
func (b *Batch) Add(o, stored *Object, events ...Event) {
	b.size += o.size()
	switch {
	case stored == nil || stored.Facts != o.Facts:
		b.objects = append(b.objects, *o)
	case stored.Progress != o.Progress:
		if b.progressed == nil {
			b.progressed = map[Progress][]int64{}
		}
		b.progressed[o.Progress] = append(b.progressed[o.Progress], o.Number)
	}
	b.AddEvents(events...)
}

// AddEvents adds events alone.
func (b *Batch) AddEvents(events ...Event) {
	b.size += 128 * len(events)
	b.events = append(b.events, events...)
}

const fullSize = 6 << 20

// IsFull reports whether the batch should be written now, to free its memory.
func (b *Batch) IsFull() bool { return b.size >= fullSize }

// Write writes a batch and empties it. It must be called in a transaction.
func (t Tables) Write(b *Batch) error {
	defer func() { *b = Batch{} }()
	if err := insert(t, "REPLACE INTO objects ("+objectColumns+")", b.objects, (*Object).appendValues); err != nil {
		return err
	}
	if err := insert(t, "INSERT INTO events ("+eventColumns+")", b.events, (*Event).appendValues); err != nil {
		return err
	}
	if len(b.progressed) == 0 {
		return nil
	}
	// OR FAIL spares SQLite a journal for the statement. The transaction is rolled back on any error.
	update, err := t.q.Prepare(
		"UPDATE OR FAIL objects SET (" + progressColumns + ") = (?, ?, ?, ?, ?, ?, ?, ?) WHERE " + amongNumbers)
	if err != nil {
		return t.Explain(err)
	}
	defer update.Close()
	for progress, numbers := range b.progressed {
		if _, err := update.Exec(append(progress.appendValues(nil), numberList(numbers))...); err != nil {
			return t.Explain(err)
		}
	}
	return nil
}

// insert writes many rows with each statement.
func insert[T any](t Tables, into string, rows []T, appendValues func(*T, []any) []any) (err error) {
	const rowsAtOnce = 16
	var (
		statement *sql.Stmt // closed with the transaction
		values    []any
	)
	for chunk := range slices.Chunk(rows, rowsAtOnce) {
		values = values[:0]
		for i := range chunk {
			values = appendValues(&chunk[i], values)
		}
		if statement == nil || len(chunk) < rowsAtOnce {
			row := "(?" + strings.Repeat(",?", len(values)/len(chunk)-1) + ")"
			query := into + " VALUES " + row + strings.Repeat(","+row, len(chunk)-1)
			if statement, err = t.q.Prepare(query); err != nil {
				return t.Explain(err)
			}
		}
		if _, err := statement.Exec(values...); err != nil {
			return t.Explain(err)
		}
	}
	return nil
}
