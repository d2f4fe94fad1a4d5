package ledger

import (
	"database/sql"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	sqlite3 "modernc.org/sqlite/lib"
)

// lock keeps a second writer away for a whole run. The ledger itself is locked only during a commit.
//
// It is a transaction on an empty database beside the ledger. That works wherever the ledger does, and it ends with
// the process. The file is never removed, since two runs could then lock two different files.
type lock struct {
	db *sql.DB
	tx *sql.Tx
}

var errInUse = errors.New("another run is using it")

func acquire(ledgerFile string) (*lock, error) {
	target, err := filepath.EvalSymlinks(ledgerFile)
	if err != nil {
		return nil, err
	}
	file := target + "-lock"
	if err := createLike(file, target); err != nil {
		return nil, err
	}
	db, err := connect(file, "_txlock=immediate&_pragma=journal_mode(memory)&_pragma=busy_timeout(200)")
	if err != nil {
		return nil, err
	}
	l := &lock{db: db}
	if l.tx, err = db.Begin(); err == nil {
		// On a file that it can only read, SQLite begins the transaction without a lock. A write shows that.
		_, err = l.tx.Exec("PRAGMA user_version = 1")
	}
	if err == nil {
		return l, nil
	}
	l.release()
	switch sqliteCode(err) {
	case sqlite3.SQLITE_BUSY:
		return nil, errInUse
	case sqlite3.SQLITE_READONLY, sqlite3.SQLITE_CANTOPEN:
		return nil, fmt.Errorf("no permission to write to its lock %s; give it the ledger's owner and mode", file)
	}
	return nil, err
}

// createLike makes an empty file with the mode of another, unless it exists. So whoever may write to a shared ledger
// may also lock it.
func createLike(file, other string) error {
	info, err := os.Stat(other)
	if err != nil {
		return err
	}
	f, err := os.OpenFile(file, os.O_CREATE|os.O_EXCL|os.O_WRONLY, 0o600)
	if errors.Is(err, fs.ErrExist) {
		return nil
	} else if err != nil {
		return err
	}
	_ = f.Chmod(info.Mode().Perm() | 0o600) // some file systems have no modes
	return f.Close()
}

// release cannot fail in a way that matters, since nothing is committed.
func (l *lock) release() {
	if l.tx != nil {
		_ = l.tx.Rollback()
	}
	_ = l.db.Close()
}
