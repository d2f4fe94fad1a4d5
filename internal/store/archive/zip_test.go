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

	"golang.org/x/text/encoding/charmap"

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
		header := &zip.FileHeader{Name: fmt.Sprint(i), CRC32: crc32.ChecksumIEEE([]byte(text)), CompressedSize64: 5,
			UncompressedSize64: 5}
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
		field := binary.LittleEndian.AppendUint32([]byte{0x75, 0x70, byte(5 + len(name)), 0, 1},
			crc32.ChecksumIEEE([]byte(of)))
		return append(field, name...)
	}
	checkFiles(t, opened(t, "a.zip", rawZip(
		func(h *zip.FileHeader) { h.Name = `mixed/a\b` },
		func(h *zip.FileHeader) { h.Name = `mixed/v1\inventory.json` },
		func(h *zip.FileHeader) { h.Name = "caf\x82" },
		func(h *zip.FileHeader) { h.Name, h.Extra = "??", unicode("日本", "??") },
		func(h *zip.FileHeader) { h.Name, h.Extra = "renamed", unicode("stale", "??") },
	)), ocfltest.Tree{"mixed/a/b": text, "mixed/v1/inventory.json": text, "café": text, "日本": text, "renamed": text})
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
	stub := []byte(strings.Repeat("stub", 20))
	checkFiles(t, opened(t, "a.zip", append(stub, archivetest.Zip(t, tree, zip.Deflate)...)), tree)
}

// packedOnWindows makes a zip that says it was made on Windows, as jar and git archive also do.
func packedOnWindows(tree ocfltest.Tree, page *charmap.Charmap) []byte {
	var packed bytes.Buffer
	writer := zip.NewWriter(&packed)
	for _, name := range tree.Paths() {
		header := &zip.FileHeader{Name: must(page.NewEncoder().String(name)), NonUTF8: true}
		must(io.WriteString(must(writer.CreateHeader(header)), tree[name]))
	}
	must(0, writer.Close())
	return packed.Bytes()
}

func TestBackslashInANameFromJarStays(t *testing.T) {
	tree := ocfltest.Tree{"v1/inventory.json": "{}", `v1/content/a\b.txt`: text}
	checkFiles(t, opened(t, "a.zip", packedOnWindows(tree, charmap.CodePage437)), tree)
}

func TestInventoryDecidesTheCodePage(t *testing.T) {
	for name, page := range map[string]*charmap.Charmap{
		"café": charmap.CodePage437, "Bjørn": charmap.CodePage850, "Łódź": charmap.CodePage852,
		"Письмо": charmap.CodePage866,
	} {
		tree := ocfltest.Tree{}
		tree.Add(name, ocfltest.NewObject("urn:a", ocfltest.Change{name + "/" + name: text}).Tree())
		tree[name+"/v1/content/stray "+name] = text
		archive := opened(t, "a.zip", packedOnWindows(tree, page))
		if checkFiles(t, archive, tree); len(archive.Problems()) > 0 {
			t.Errorf("%s gives %v", page, archive.Problems())
		}
	}
}

func TestUnknownCodePageIsNamed(t *testing.T) {
	tree := ocfltest.NewObject("urn:a", ocfltest.Change{"Ωμέγα": text}).Tree()
	problems := opened(t, "a.zip", packedOnWindows(tree, charmap.ISO8859_7)).Problems()
	if len(problems) != 1 || !errors.Is(problems[0].Err, errCodePage) {
		t.Errorf("got %v", problems)
	}
}

func TestZip64ThatCountsNoDisks(t *testing.T) {
	tree := ocfltest.Tree{"a": text}
	data := archivetest.Zip(t, tree, zip.Store)
	body, end := bytes.Clone(data[:len(data)-22]), data[len(data)-22:]
	size, start := binary.LittleEndian.Uint32(end[12:]), binary.LittleEndian.Uint32(end[16:])
	for _, field := range []any{
		[]byte("PK\x06\x06"), uint64(44), [2]uint16{45, 45}, [2]uint32{}, [4]uint64{1, 1, uint64(size), uint64(start)},
		[]byte("PK\x06\x07"), uint32(0), uint64(len(body)), uint32(0),
		end[:16], uint32(0xffffffff), uint16(0),
	} {
		body = must(binary.Append(body, binary.LittleEndian, field))
	}
	checkFiles(t, opened(t, "a.zip", body), tree)
}

func TestZipWithPaddingAfterItsEnd(t *testing.T) {
	tree := ocfltest.Tree{"a": text}
	checkFiles(t, opened(t, "a.zip", append(archivetest.Zip(t, tree, zip.Store), make([]byte, 9000)...)), tree)
}
