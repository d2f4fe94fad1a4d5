//go:build linux && !purego

package disk

import (
	"encoding/binary"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/store/storetest"
)

func openTree(t *testing.T, tree ocfltest.Tree) (*dir, string) {
	t.Helper()
	top := tree.TempDir(t)
	opened, err := Open(top)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { opened.Close() })
	return opened.(*dir), top
}

func TestWithoutOpenat2(t *testing.T) {
	defer openat2Refused.Store(openat2Refused.Swap(true))
	descriptors := func() int {
		entries, err := os.ReadDir("/proc/self/fd")
		if err != nil {
			t.Skip(err)
		}
		return len(entries)
	}
	before := descriptors()
	storetest.Run(t, func(t *testing.T, tree ocfltest.Tree) store.Dir {
		t.Helper()
		d, _ := openTree(t, tree)
		return d
	})
	if after := descriptors(); after != before {
		t.Errorf("%d descriptors were open before, and %d after", before, after)
	}
}

func TestFileSystemWithoutEntryTypes(t *testing.T) {
	d, _ := openTree(t, ocfltest.Tree{"dir/": "", "file": ""})
	records := func(names ...string) (all []byte) {
		for _, name := range names {
			record := make([]byte, 32)
			binary.NativeEndian.PutUint16(record[lengthOffset:], 32)
			record[typeOffset] = unix.DT_UNKNOWN
			copy(record[nameOffset:], name)
			all = append(all, record...)
		}
		return all
	}
	want := []store.Entry{{Name: "dir", Kind: store.Directory}, {Name: "file"}}
	if got, err := d.appendEntries(nil, records(".", "dir", "..", "file")); err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v, %v", got, err)
	}
	if _, err := d.appendEntries(nil, records("gone")); !errors.Is(err, store.ErrChanged) {
		t.Errorf("an entry that is gone gives %v", err)
	}
}

func TestAwkwardNames(t *testing.T) {
	const name = "latin-1 \xe9/back\\slash\n"
	d, _ := openTree(t, ocfltest.Tree{name: ""})
	if err := storetest.Try(d, name)[storetest.Open]; err != nil {
		t.Error(err)
	}
	for op, err := range storetest.Try(d, strings.Repeat("n", 5000)) {
		if !errors.Is(err, fs.ErrNotExist) {
			t.Errorf("%s of an impossible name gives %v", op, err)
		}
	}
}

func TestOpenWaitsForALease(t *testing.T) {
	d, top := openTree(t, ocfltest.Tree{"file": ""})
	holder, err := os.Open(filepath.Join(top, "file"))
	if err != nil {
		t.Fatal(err)
	}
	defer holder.Close()
	if _, err := unix.FcntlInt(holder.Fd(), unix.F_SETLEASE, unix.F_WRLCK); err != nil {
		t.Skipf("no leases on this file system: %v", err)
	}
	time.AfterFunc(3*leasePoll, func() { holder.Close() })
	if err := storetest.Try(d, "file")[storetest.Open]; err != nil {
		t.Error(err)
	}
}
