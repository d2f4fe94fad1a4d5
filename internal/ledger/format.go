package ledger

import (
	"bytes"
	_ "embed"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
)

// applicationID is "OCFL" in ASCII. SQLite keeps it in the file's header.
const applicationID = 0x4f43464c

var (
	//go:embed schema1.sql
	schema1 string
	//go:embed schema2.sql
	schema2 string
)

// migrations[n] turns format n into format n+1, and an empty file has format 0.
// A released step never changes: add another.
var migrations = []string{schema1, schema2}

var errNotLedger = errors.New("this file is not an ocfl-lint ledger, and was left as it is")

// recognize reads the header itself. SQLite may write to a database when it opens it,
// and a file that is not a ledger must stay as it is.
// See https://sqlite.org/fileformat.html#the_database_header.
func recognize(file string, newest int) error {
	info, err := os.Stat(file)
	if err != nil {
		return err
	}
	if !info.Mode().IsRegular() {
		return errors.New("this is not a regular file")
	}
	f, err := os.Open(file)
	if err != nil {
		return err
	}
	defer f.Close()
	header, err := io.ReadAll(io.LimitReader(f, 100))
	if err != nil || len(header) == 0 {
		return err
	}
	if len(header) < 100 || !bytes.HasPrefix(header, []byte("SQLite format 3\x00")) ||
		binary.BigEndian.Uint32(header[68:]) != applicationID {
		return errNotLedger
	}
	return refuseNewer(int(binary.BigEndian.Uint32(header[60:])), newest)
}

func refuseNewer(format, newest int) error {
	if format > newest {
		return fmt.Errorf("it has format %d, and this ocfl-lint reads up to format %d; use a newer release",
			format, newest)
	}
	return nil
}

func (t Tables) format() (int, error) {
	format, err := t.number("PRAGMA user_version")
	return int(format), err
}

// migrate brings a ledger to the newest format in one transaction.
func (l *Ledger) migrate(steps []string) error {
	format, err := l.format()
	if err != nil {
		return err
	}
	if format >= len(steps) {
		return refuseNewer(format, len(steps))
	}
	return l.Transact(func(t Tables) error {
		for _, step := range steps[format:] {
			if err := t.exec(step); err != nil {
				return err
			}
		}
		return t.exec(fmt.Sprintf("PRAGMA application_id = %d; PRAGMA user_version = %d", applicationID, len(steps)))
	})
}
