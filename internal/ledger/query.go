package ledger

import (
	"database/sql"
	"strconv"
)

// page is how many rows are read at once where there may be millions. No
// cursor stays open between pages, so that commits can come between them.
const page = 512

// querier is a database or a transaction.
type querier interface {
	Query(query string, args ...any) (*sql.Rows, error)
	QueryRow(query string, args ...any) *sql.Row
}

func transact(db *sql.DB, work func(*sql.Tx) error) error {
	tx, err := db.Begin()
	if err != nil {
		return err
	}
	if err := work(tx); err != nil {
		_ = tx.Rollback() // SQLite has often done it already
		return err
	}
	return tx.Commit()
}

// collect returns a query's rows. fields says where in a T the columns go.
func collect[T any](q querier, fields func(*T) []any, query string, args ...any) ([]T, error) {
	rows, err := q.Query(query, args...)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	all := []T{} // not nil, which JSON would show as null
	var row T
	into := fields(&row)
	for rows.Next() {
		if err := rows.Scan(into...); err != nil {
			return nil, err
		}
		all = append(all, row)
	}
	return all, rows.Err()
}

// only is the fields function of a query with one column.
func only[T any](value *T) []any { return []any{value} }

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

// numberSet holds object numbers in one bit each.
type numberSet []uint64

func (s *numberSet) add(n int64) {
	for int(n/64) >= len(*s) {
		*s = append(*s, 0)
	}
	(*s)[n/64] |= 1 << (n % 64)
}

func (s *numberSet) remove(n int64) {
	if s.has(n) {
		(*s)[n/64] &^= 1 << (n % 64)
	}
}

func (s *numberSet) has(n int64) bool {
	return int(n/64) < len(*s) && (*s)[n/64]&(1<<(n%64)) != 0
}
