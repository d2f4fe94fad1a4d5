package ledger

import (
	"database/sql"
	"errors"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
)

// Ledger is an open ledger file.
type Ledger struct {
	Tables
	db *sql.DB
	// lock is nil if the ledger is only being inspected.
	lock *lock
	// scratch is the directory of a temporary copy that is read in place of the file, or "".
	scratch string
}

// Open opens the ledger for a run, and makes it if there is none. Until Close, others can only inspect it.
func Open(file string) (*Ledger, error) {
	if _, err := os.Stat(file); errors.Is(err, fs.ErrNotExist) {
		if err := touch(file); err != nil {
			return nil, Tables{file: file}.Explain(err)
		}
	}
	return OpenExisting(file)
}

// OpenExisting is like [Open], but never makes a ledger.
func OpenExisting(file string) (*Ledger, error) { return open(file, (*Ledger).openToWrite, migrations) }

// Inspect opens an existing ledger to read it. This works during a run too.
func Inspect(file string) (*Ledger, error) { return open(file, (*Ledger).openToRead, migrations) }

func open(file string, how func(*Ledger, []string) error, steps []string) (*Ledger, error) {
	l := &Ledger{Tables: Tables{file: file}}
	err := recognize(file, len(steps))
	if err == nil {
		err = how(l, steps)
	}
	if err != nil {
		_ = l.Close() // the first error is the one to report
		return nil, l.Explain(err)
	}
	return l, nil
}

// Close releases the ledger.
func (l *Ledger) Close() (err error) {
	if l.db != nil {
		err = l.db.Close()
	}
	if l.lock != nil {
		l.lock.release()
	}
	if l.scratch != "" {
		err = errors.Join(err, os.RemoveAll(l.scratch))
	}
	return l.Explain(err)
}

func (l *Ledger) openToWrite(steps []string) (err error) {
	if l.lock, err = acquire(l.file); err != nil {
		return err
	}
	if err := l.connect(l.file, "mode=rw&_txlock=immediate&"+tuning); err != nil {
		return err
	}
	return l.migrate(steps)
}

func (l *Ledger) openToRead(steps []string) error {
	// Not mode=ro: a killed run may have left half a commit, and only a connection that may write can undo it.
	// SQLite falls back to reading where it has no permission.
	if err := l.connect(l.file, "mode=rw&"+tuning); err != nil {
		return err
	}
	format, err := l.format()
	switch {
	case err != nil || format == len(steps):
		return err
	case format == 0: // the first run was killed before it wrote anything
		err = l.connect(l.file, "mode=memory")
	default:
		if upgraded, err := open(l.file, (*Ledger).openToWrite, steps); err == nil {
			return upgraded.Close()
		}
		// The reader may not write to it, or an older release is using it.
		err = l.connectToCopy()
	}
	if err != nil {
		return err
	}
	return l.migrate(steps)
}

func (l *Ledger) connectToCopy() (err error) {
	if l.scratch, err = os.MkdirTemp("", "ocfl-lint-ledger-"); err != nil {
		return err
	}
	file := filepath.Join(l.scratch, "ledger.db")
	if err := l.exec("VACUUM INTO ?", file); err != nil {
		return err
	}
	return l.connect(file, "mode=rw&"+tuning)
}

// connect replaces the ledger's connection.
func (l *Ledger) connect(file, options string) (err error) {
	if l.db != nil {
		_ = l.db.Close() // nothing was written through it
	}
	l.db, err = connect(file, options)
	l.q = l.db
	return err
}

// tuning keeps SQLite's rollback journal. A write-ahead log needs shared memory, which machines that share a file
// system do not have. It also avoids temporary files, for which a container may have no place.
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
