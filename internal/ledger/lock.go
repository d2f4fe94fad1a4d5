package ledger

import (
	"database/sql"
	"errors"
	"path/filepath"

	sqlite3 "modernc.org/sqlite/lib"
)

// lock keeps a second writer away for a whole run, while the ledger itself is
// locked only during a commit. It is a transaction on an empty database beside
// the ledger: that works wherever the ledger does, and ends with the process.
// The file stays, since removing it would let two runs lock two files.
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
	db, err := connect(target+"-lock", "_txlock=immediate&_pragma=journal_mode(off)&_pragma=busy_timeout(200)")
	if err != nil {
		return nil, err
	}
	tx, err := db.Begin()
	if err != nil {
		_ = db.Close() // nothing was written
		if sqliteCode(err) == sqlite3.SQLITE_BUSY {
			return nil, errInUse
		}
		return nil, err
	}
	return &lock{db, tx}, nil
}

// release cannot fail in a way that matters, since nothing was written.
func (l *lock) release() {
	_ = l.tx.Rollback()
	_ = l.db.Close()
}
