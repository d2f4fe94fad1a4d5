package ledger

import (
	"errors"
	"io/fs"

	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"
)

// fileError is one line that names the ledger and the cause.
type fileError struct {
	file  string
	cause error
}

func (e fileError) Error() string { return "ledger " + e.file + ": " + e.cause.Error() }

func (e fileError) Unwrap() error { return e.cause }

// Explain adds the ledger's name to an error, and puts SQLite's causes in plain words. It gives nil for nil.
func (t Tables) Explain(err error) error {
	if _, explained := errors.AsType[fileError](err); explained || err == nil {
		return err
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok && pathErr.Path == t.file {
		err = pathErr.Err
	}
	if cause, ok := causes[sqliteCode(err)]; ok {
		err = errors.New(cause)
	}
	return fileError{t.file, err}
}

const damaged = "the file is damaged; restore it from a copy, or move it away to start a new one"

var causes = map[int]string{
	sqlite3.SQLITE_BUSY:     "another program keeps it locked",
	sqlite3.SQLITE_CANTOPEN: "it cannot be opened, or its journal cannot be made beside it",
	sqlite3.SQLITE_CORRUPT:  damaged,
	sqlite3.SQLITE_FULL:     "the disk is full; the ledger holds what it held before",
	sqlite3.SQLITE_IOERR:    "its disk gave an error, or a quota is used up; the ledger holds what it held before",
	sqlite3.SQLITE_NOTADB:   damaged,
	sqlite3.SQLITE_READONLY: "no permission to write to it or to its directory",
}

// sqliteCode returns SQLite's primary result code, or zero for any other error.
func sqliteCode(err error) int {
	if sqlErr, ok := errors.AsType[*sqlite.Error](err); ok {
		return sqlErr.Code() & 0xff
	}
	return 0
}
