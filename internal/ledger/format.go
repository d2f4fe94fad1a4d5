package ledger

import (
	"bytes"
	"database/sql"
	_ "embed"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
)

// applicationID is "OCFL" in ASCII. SQLite keeps it in the file's header.
const applicationID = 0x4f43464c

//go:embed schema1.sql
var schema1 string

// migrations[n] turns format n into format n+1, and an empty file has format 0.
// A released step never changes: add another.
var migrations = []string{schema1}

var errNotLedger = errors.New("this file is not an ocfl-lint ledger, and was left as it is")

// recognise reads the header without SQLite, which may write to a database on
// opening it, so that a file that is not ours is never touched.
// See https://sqlite.org/fileformat.html#the_database_header.
func recognise(file string, newest int) error {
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
		return fmt.Errorf("it has format %d, and this ocfl-lint reads up to format %d; use a newer release", format, newest)
	}
	return nil
}

func formatOf(db *sql.DB) (format int, err error) {
	err = db.QueryRow("PRAGMA user_version").Scan(&format)
	return format, err
}

// migrate brings a ledger to the newest format, wholly or not at all.
func migrate(db *sql.DB, steps []string) error {
	format, err := formatOf(db)
	if err != nil {
		return err
	}
	if format >= len(steps) {
		return refuseNewer(format, len(steps))
	}
	return transact(db, func(tx *sql.Tx) error {
		for _, step := range steps[format:] {
			if _, err := tx.Exec(step); err != nil {
				return err
			}
		}
		_, err := tx.Exec(fmt.Sprintf("PRAGMA application_id = %d; PRAGMA user_version = %d", applicationID, len(steps)))
		return err
	})
}
