package ledger

import (
	"database/sql"
	"slices"
	"strings"
)

// readAhead finds the rows of present objects by path. A query for each would
// cost too much, so it reads ahead of a walk in pages.
type readAhead[T any] struct {
	db      *sql.DB
	columns string
	fields  func(*T) []any
	pathOf  func(*T) string

	// rows holds all the rows from the path first on, up to its last one or, if it
	// is short of a page, to the end.
	rows   []T
	first  string
	loaded bool
	// behind counts the paths in a row that came before first.
	behind int
}

// at returns the row of a path, or nil.
func (a *readAhead[T]) at(path string) (*T, error) {
	rows, err := a.around(path)
	i, found := slices.BinarySearchFunc(rows, path, func(row T, path string) int {
		return strings.Compare(a.pathOf(&row), path)
	})
	if !found {
		return nil, err
	}
	return new(rows[i]), nil
}

func (a *readAhead[T]) around(path string) ([]T, error) {
	// A slow worker asks for a path or two behind. Many are a walk that has come to
	// "a-b" from "a/z", or has gone back.
	const stragglers = 16
	if path >= a.first {
		a.behind = 0
		if a.loaded && (len(a.rows) < page || path <= a.pathOf(&a.rows[page-1])) {
			return a.rows, nil
		}
	} else if a.behind++; a.behind <= stragglers {
		return a.from(path, 1)
	}
	rows, err := a.from(path, page)
	a.rows, a.first, a.loaded, a.behind = rows, path, err == nil, 0
	return rows, err
}

func (a *readAhead[T]) from(path string, limit int) ([]T, error) {
	return collect(a.db, a.fields, "SELECT "+a.columns+" FROM objects WHERE path >= ? AND state = ? ORDER BY path LIMIT ?",
		path, present, limit)
}
