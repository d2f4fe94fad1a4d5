package archive

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/store/archive/archivetest"
	"github.com/ocfl-lint/ocfl-lint/internal/store/storetest"
)

const text = "alpha"

// rawZip has an entry for each edit, which holds text unless the edit says otherwise.
func rawZip(edits ...func(*zip.FileHeader)) []byte {
	var packed bytes.Buffer
	writer := zip.NewWriter(&packed)
	for i, edit := range edits {
		header := &zip.FileHeader{Name: fmt.Sprint(i), CRC32: crc32.ChecksumIEEE([]byte(text)), CompressedSize64: 5, UncompressedSize64: 5}
		edit(header)
		must(io.WriteString(must(writer.CreateRaw(header)), text))
	}
	must(0, writer.Close())
	return packed.Bytes()
}

func TestZipEntriesThatCannotBeTrusted(t *testing.T) {
	for _, test := range []struct {
		edit func(*zip.FileHeader)
		data string
		want error
	}{
		{func(h *zip.FileHeader) { h.CRC32++ }, text, errCRC},
		{func(h *zip.FileHeader) { h.CRC32 = 0 }, text, errCRC},
		{func(h *zip.FileHeader) { h.UncompressedSize64 = 9 }, text, errSize},
		{func(h *zip.FileHeader) { h.UncompressedSize64 = 2 }, text[:2], errSize},
		{func(h *zip.FileHeader) { h.Method = zip.Deflate }, "", errInflate},
		{func(h *zip.FileHeader) { h.CompressedSize64 = 1 << 20 }, "", store.ErrDamaged},
		{func(h *zip.FileHeader) { h.UncompressedSize64 = freeSize + 1 }, "", store.ErrLimit},
		{func(h *zip.FileHeader) { h.UncompressedSize64 = 1 << 63 }, "", store.ErrLimit},
		{func(h *zip.FileHeader) { h.Flags = flagEncrypted }, "", unreadable[zipEncrypted]},
		{func(h *zip.FileHeader) { h.Method = 14 }, "", unreadable[zipUnknown]},
	} {
		archive := opened(t, "a.zip", rawZip(test.edit, func(*zip.FileHeader) {}))
		if data, err := storetest.ReadFile(archive, "0"); data != test.data || !errors.Is(err, test.want) {
			t.Errorf("got %q, %v; want %q, %v", data, err, test.data, test.want)
		}
		if data, err := storetest.ReadFile(archive, "1"); data != text || err != nil {
			t.Errorf("beside %q, a sound entry gives %q, %v", test.want, data, err)
		}
	}
}

func TestZipWithOverlappingEntries(t *testing.T) {
	var edits []func(*zip.FileHeader)
	for range 50 {
		edits = append(edits, func(h *zip.FileHeader) { h.CompressedSize64 = 1000 })
	}
	if err := openError(t, "a.zip", rawZip(edits...)); !errors.Is(err, store.ErrLimit) {
		t.Errorf("got %v", err)
	}
}

func TestZipFromWindows(t *testing.T) {
	unicode := func(name, of string) []byte {
		field := binary.LittleEndian.AppendUint32([]byte{0x75, 0x70, byte(5 + len(name)), 0, 1}, crc32.ChecksumIEEE([]byte(of)))
		return append(field, name...)
	}
	checkFiles(t, opened(t, "a.zip", rawZip(
		func(h *zip.FileHeader) { h.Name = `mixed/a\b` },
		func(h *zip.FileHeader) { h.Name = "caf\x82" },
		func(h *zip.FileHeader) { h.Name, h.Extra = "??", unicode("日本", "??") },
		func(h *zip.FileHeader) { h.Name, h.Extra = "renamed", unicode("stale", "??") },
	)), ocfltest.Tree{"mixed/a/b": text, "café": text, "日本": text, "renamed": text})
}

func TestZipLinkIsNotFollowed(t *testing.T) {
	archive := opened(t, "a.zip", rawZip(func(h *zip.FileHeader) { h.SetMode(fs.ModeSymlink) }))
	if info, _ := archive.Stat("0"); info.Kind != store.Symlink || must(archive.List())[0].Kind != store.Symlink {
		t.Errorf("the link is %+v", info)
	}
	if _, err := archive.Open("0"); err == nil {
		t.Error("the link opens")
	}
}

func TestZip64(t *testing.T) {
	tree := ocfltest.Tree{}
	for i := range 1<<16 + 1 {
		tree[fmt.Sprint(i)] = ""
	}
	if got := len(must(opened(t, "a.zip", archivetest.Zip(t, tree, zip.Store)).List())); got != len(tree) {
		t.Errorf("%d of %d entries", got, len(tree))
	}
}

func TestZipAfterAStub(t *testing.T) {
	tree := ocfltest.Tree{"a": text}
	checkFiles(t, opened(t, "a.zip", append([]byte(strings.Repeat("stub", 20)), archivetest.Zip(t, tree, zip.Deflate)...)), tree)
}
