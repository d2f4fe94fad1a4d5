package ledger

import (
	"database/sql"
	"slices"
	"strings"
)

// batch is the changes of one transaction.
type batch struct {
	objects []object
	// marked holds the objects to which nothing else has happened. That is nearly
	// all of them on a later night, and one statement serves thousands.
	marked map[marks][]int64
	events []event

	size, checked, failed int
}

// event is a row of the table events.
type event struct {
	object, run, time int64
	kind, detail      string
}

func (e *event) appendValues(values []any) []any {
	return append(values, e.object, e.run, e.time, e.kind, e.detail)
}

func (b *batch) add(c *change) {
	if c.displaced != nil {
		b.objects = append(b.objects, *c.displaced)
	}
	if c.marksOnly {
		if b.marked == nil {
			b.marked = map[marks][]int64{}
		}
		b.marked[c.marks] = append(b.marked[c.marks], c.number)
	} else {
		b.objects = append(b.objects, c.object)
	}
	b.events = append(b.events, c.events...)
	b.size++
	if c.checked {
		b.checked++
	}
	if c.failed {
		b.failed++
	}
}

func (b *batch) write(tx *sql.Tx) error {
	if err := insert(tx, "REPLACE INTO objects ("+objectColumns+")", b.objects, (*object).appendValues); err != nil {
		return err
	}
	if err := insert(tx, "INSERT INTO events (object, run, time, kind, detail)", b.events, (*event).appendValues); err != nil {
		return err
	}
	if len(b.marked) == 0 {
		return nil
	}
	mark, err := tx.Prepare(`UPDATE OR FAIL objects
		SET checked_run = ?, turn = ?, verified = ?, age_from = ?, pass_count = ?, passes = ? WHERE ` + amongNumbers)
	if err != nil {
		return err
	}
	defer mark.Close()
	for m, numbers := range b.marked {
		if _, err := mark.Exec(m.checkedRun, m.turn, m.verified, m.ageFrom, m.passCount, m.passes, numberList(numbers)); err != nil {
			return err
		}
	}
	return nil
}

// insert writes many rows with each statement.
func insert[T any](tx *sql.Tx, into string, rows []T, appendValues func(*T, []any) []any) error {
	const rowsAtOnce = 64
	var (
		statement *sql.Stmt // closed with the transaction
		values    []any
		err       error
	)
	for chunk := range slices.Chunk(rows, rowsAtOnce) {
		values = values[:0]
		for i := range chunk {
			values = appendValues(&chunk[i], values)
		}
		if statement == nil || len(chunk) < rowsAtOnce {
			row := "(?" + strings.Repeat(",?", len(values)/len(chunk)-1) + ")"
			if statement, err = tx.Prepare(into + " VALUES " + row + strings.Repeat(","+row, len(chunk)-1)); err != nil {
				return err
			}
		}
		if _, err := statement.Exec(values...); err != nil {
			return err
		}
	}
	return nil
}
