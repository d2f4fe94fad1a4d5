package ledger

import (
	"database/sql"
	"strconv"
)

// Tables gives the queries of a ledger, inside or outside a transaction.
type Tables struct {
	file string
	q    querier
}

// querier is a database or a transaction.
type querier interface {
	Exec(query string, args ...any) (sql.Result, error)
	Query(query string, args ...any) (*sql.Rows, error)
	Prepare(query string) (*sql.Stmt, error)
}

// Transact does all of the work or none of it. Work must not use the ledger itself.
func (l *Ledger) Transact(work func(Tables) error) error {
	tx, err := l.db.Begin()
	if err != nil {
		return l.Explain(err)
	}
	if err := work(Tables{l.file, tx}); err != nil {
		_ = tx.Rollback() // SQLite has often done it already
		return err
	}
	return l.Explain(tx.Commit())
}

func (t Tables) exec(query string, args ...any) error {
	_, err := t.q.Exec(query, args...)
	return t.Explain(err)
}

// collect returns a query's rows. fields says where in a T the columns go.
func collect[T any](t Tables, fields func(*T) []any, query string, args ...any) ([]T, error) {
	return collectWhile(t, nil, fields, func(*T) bool { return true }, query, args...)
}

// collectWhile appends the rows to all. It stops after the first row for which more returns false.
func collectWhile[T any](
	t Tables, all []T, fields func(*T) []any, more func(*T) bool, query string, args ...any,
) ([]T, error) {
	rows, err := t.q.Query(query, args...)
	if err != nil {
		return nil, t.Explain(err)
	}
	defer rows.Close()
	var row T
	for into := fields(&row); rows.Next(); {
		if err := rows.Scan(into...); err != nil {
			return nil, t.Explain(err)
		}
		if all = append(all, row); !more(&row) {
			break
		}
	}
	return all, t.Explain(rows.Err())
}

// only is the fields function of a query with one column.
func only[T any](value *T) []any { return []any{value} }

// number returns the one number that a query gives.
func (t Tables) number(query string, args ...any) (int64, error) {
	numbers, err := collect(t, only[int64], query, args...)
	if len(numbers) == 0 {
		return 0, err
	}
	return numbers[0], err
}

// The argument of each of these is a numberList. The second keeps its order.
const (
	amongNumbers = "object IN (SELECT value FROM json_each(?))"
	numbered     = "(SELECT value FROM json_each(?)) CROSS JOIN objects ON object = value"
)

func numberList(numbers []int64) string {
	list := []byte{'['}
	for i, n := range numbers {
		if i > 0 {
			list = append(list, ',')
		}
		list = strconv.AppendInt(list, n, 10)
	}
	return string(append(list, ']'))
}
