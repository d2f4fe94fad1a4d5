// Package ledger remembers what earlier runs saw and verified in one store, or
// in one shard of it, and chooses what a run with a budget checks next.
//
// A path is an object's slash path from the top of its store, or "." for a lone
// object, so the store may move. docs/nightly.md describes the file.
package ledger

import (
	"database/sql"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"

	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"
)

// Ledger is an open ledger file.
type Ledger struct {
	file string
	db   *sql.DB
	// lock is nil if the ledger is only being inspected.
	lock *lock
	run  *Run
}

// Open opens the ledger for a run, and makes it if there is none. Until Close,
// others can only inspect it.
func Open(file string) (*Ledger, error) {
	l := &Ledger{file: file}
	if _, err := os.Stat(file); errors.Is(err, fs.ErrNotExist) {
		if err := touch(file); err != nil {
			return nil, l.explain(err)
		}
	}
	return l.opened(l.openToWrite(migrations))
}

// OpenExisting is like [Open], but never makes a ledger.
func OpenExisting(file string) (*Ledger, error) {
	l := &Ledger{file: file}
	return l.opened(l.openToWrite(migrations))
}

// Inspect opens an existing ledger to read it, which works during a run too.
func Inspect(file string) (*Ledger, error) {
	l := &Ledger{file: file}
	return l.opened(l.openToRead(migrations))
}

// Close commits what an unfinished run has recorded, and releases the ledger.
func (l *Ledger) Close() error {
	var err error
	if l.run != nil {
		err = l.run.writer.stop()
	}
	if l.db != nil {
		err = errors.Join(err, l.db.Close())
	}
	if l.lock != nil {
		l.lock.release()
	}
	return l.explain(err)
}

func (l *Ledger) opened(err error) (*Ledger, error) {
	if err != nil {
		_ = l.Close() // the first error is the one to tell
		return nil, l.explain(err)
	}
	return l, nil
}

func (l *Ledger) openToWrite(steps []string) (err error) {
	if err := recognise(l.file, len(steps)); err != nil {
		return err
	}
	if l.lock, err = acquire(l.file); err != nil {
		return err
	}
	if l.db, err = connect(l.file, "mode=rw&_txlock=immediate&"+tuning); err != nil {
		return err
	}
	return migrate(l.db, steps)
}

func (l *Ledger) openToRead(steps []string) (err error) {
	if err := recognise(l.file, len(steps)); err != nil {
		return err
	}
	// Not mode=ro: only a connection that may write can undo the half of a commit
	// that a killed run left. SQLite falls back to reading where it must.
	if l.db, err = connect(l.file, "mode=rw&_pragma=query_only(1)&"+tuning); err != nil {
		return err
	}
	format, err := formatOf(l.db)
	if err != nil || format == len(steps) {
		return err
	}
	if err := l.db.Close(); err != nil {
		return err
	}
	if format > 0 {
		return l.openToWrite(steps)
	}
	// The first run was killed before it wrote anything.
	if l.db, err = connect(l.file, "mode=memory"); err != nil {
		return err
	}
	return migrate(l.db, steps)
}

// tuning leaves SQLite's rollback journal in place: a write-ahead log needs
// shared memory, which machines that share a file system do not have. It also
// does without temporary files, for which a container may have no place.
const tuning = "_pragma=busy_timeout(120000)&_pragma=cache_size(-24000)&_pragma=temp_store(memory)"

func connect(file, options string) (*sql.DB, error) {
	// Not filepath.Abs, which takes ".." after a link to another place than the system does.
	if filepath.IsLocal(file) {
		file = "./" + file // so that ":memory:" is a file too
	}
	db, err := sql.Open("sqlite", "file:"+url.PathEscape(file)+"?"+options)
	if err != nil {
		return nil, err
	}
	db.SetMaxOpenConns(1)
	return db, nil
}

// touch makes an empty file, since SQLite does not say why it cannot.
func touch(file string) error {
	f, err := os.OpenFile(file, os.O_CREATE|os.O_WRONLY, 0o666)
	if err != nil {
		return err
	}
	return f.Close()
}

// explain makes one line of an error: the ledger, and the cause in plain words.
func (l *Ledger) explain(err error) error {
	if err == nil {
		return nil
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok && pathErr.Path == l.file {
		err = pathErr.Err
	}
	if cause, ok := causes[sqliteCode(err)]; ok {
		err = errors.New(cause)
	}
	return fmt.Errorf("ledger %s: %w", l.file, err)
}

const damaged = "the file is damaged; restore it from a copy, or move it away to start afresh"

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
