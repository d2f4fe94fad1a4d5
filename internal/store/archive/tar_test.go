package archive

import (
	"archive/tar"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/store/archive/archivetest"
)

func rawTar(headers ...tar.Header) []byte {
	var packed bytes.Buffer
	writer := tar.NewWriter(&packed)
	for _, header := range headers {
		must(0, writer.WriteHeader(&header))
		must(io.WriteString(writer, text[:header.Size]))
	}
	must(0, writer.Close())
	return packed.Bytes()
}

func TestKindsOfTarEntry(t *testing.T) {
	long := strings.Repeat("n", 300)
	archive := opened(t, "a.tar", rawTar(
		tar.Header{Typeflag: tar.TypeXGlobalHeader, Name: "pax_global_header",
			PAXRecords: map[string]string{"comment": "x"}},
		tar.Header{Name: "./first", Size: 5},
		tar.Header{Name: "gnu/" + long, Size: 2, Format: tar.FormatGNU},
		tar.Header{Name: "second", Typeflag: tar.TypeLink, Linkname: "./first"},
		tar.Header{Name: "third", Typeflag: tar.TypeLink, Linkname: "second"},
		tar.Header{Name: "outside", Typeflag: tar.TypeLink, Linkname: "../first"},
		tar.Header{Name: "soft", Typeflag: tar.TypeSymlink, Linkname: "gnu"},
		tar.Header{Name: "pipe", Typeflag: tar.TypeFifo},
	))
	checkFiles(t, archive, ocfltest.Tree{
		"first": text, "second": text, "third": text, "gnu/" + long: text[:2],
		"outside": unreadable[tarDangling].Error(),
	})
	linked := store.Info{Size: 5, HardLinked: true}
	for name, want := range map[string]store.Info{
		"first": linked, "second": linked, "third": linked, "gnu/" + long: {Size: 2}, "soft": {Kind: store.Symlink},
		"pipe": {Kind: store.Special},
	} {
		if got, err := archive.Stat(name); err != nil || got != want {
			t.Errorf("%.20s is %+v, %v", name, got, err)
		}
	}
	if _, err := archive.Open("soft/" + long); err == nil {
		t.Error("a link is followed")
	}
}

func TestTarThatHidesEntries(t *testing.T) {
	sound := archivetest.Tar(t, ocfltest.Tree{"a": text, "b": text, "c": text})
	zeroed, garbled := slices.Clone(sound), slices.Clone(sound)
	clear(zeroed[2*blockSize : 4*blockSize])
	garbled[2*blockSize]++
	for name, data := range map[string][]byte{"zeroed": zeroed, "garbled": garbled,
		"joined": slices.Concat(sound, sound)} {
		if err := openError(t, "a.tar", data); !errors.Is(err, store.ErrDamaged) {
			t.Errorf("%s gives %v", name, err)
		}
	}
}

func TestSparseFilesOfGNUTar(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("needs GNU tar")
	}
	want := ocfltest.Tree{"before": text, "holes": text, "later": text, "vast": ""}
	dir := want.TempDir(t)
	must(0, os.Truncate(filepath.Join(dir, "holes"), 1<<20))
	must(0, os.Truncate(filepath.Join(dir, "vast"), 1<<30))
	want["holes"] += strings.Repeat("\x00", 1<<20-len(text))
	for _, format := range []string{"gnu", "pax"} {
		packed := must(exec.CommandContext(t.Context(), ocfltest.Need(t, "tar"), "-cSf-", "--sort=name", "--format",
			format, "-C", dir, ".").Output())
		archive := opened(t, "a.tar", packed)
		_, err := archive.Open("vast")
		if !errors.Is(err, store.ErrLimit) {
			t.Fatalf("a gigabyte of holes gives %v", err)
		}
		want["vast"] = err.Error()
		checkFiles(t, archive, want)
	}
}

func TestGzip(t *testing.T) {
	tree := ocfltest.Tree{"a": text}
	plain := archivetest.Tar(t, tree)
	packed := archivetest.Gzip(t, plain)
	for name, data := range map[string][]byte{
		"misnamed.tar": packed,
		"misnamed.tgz": plain,
		"padded.tgz":   slices.Concat(packed, make([]byte, 999)),
		"members.tgz":  slices.Concat(archivetest.Gzip(t, plain[:600]), archivetest.Gzip(t, plain[600:])),
	} {
		checkFiles(t, opened(t, name, data), tree)
	}
	packed[len(packed)-5]++
	if err := openError(t, "a.tgz", packed); !errors.Is(err, errGzip) {
		t.Errorf("a wrong CRC gives %v", err)
	}
}

func TestGzipLeavesNoFileBehind(t *testing.T) {
	sound := archivetest.Gzip(t, archivetest.Tar(t, ocfltest.Tree{"a": text}))
	bomb := bytes.Repeat(archivetest.Gzip(t, make([]byte, 1<<20)), freeSize>>20+1)
	temporary := t.TempDir()
	t.Setenv("TMPDIR", temporary)
	t.Setenv("TMP", temporary)
	for want, data := range map[error][]byte{nil: sound, store.ErrDamaged: sound[:40], store.ErrLimit: bomb} {
		if err := openError(t, "a.tgz", data); !errors.Is(err, want) {
			t.Errorf("got %v, want %v", err, want)
		}
		if left := must(os.ReadDir(temporary)); len(left) > 0 {
			t.Errorf("left behind: %v", left)
		}
	}
}

func TestWhatMayFollowTheEndMark(t *testing.T) {
	const record = 20 * blockSize
	sound := archivetest.Tar(t, ocfltest.Tree{"a": text})
	undefined := func(size int) []byte { return slices.Concat(sound, bytes.Repeat([]byte{0xa5}, size-len(sound))) }
	for name, test := range map[string]struct {
		data []byte
		want error
	}{
		"the rest of the record": {undefined(record), nil},
		"many zeros":             {slices.Concat(sound, make([]byte, 100*record+1)), nil},
		"further records":        {undefined(10 * record), errTrailing},
		"a part of a block":      {undefined(record - 1), errTrailing},
		"a header in the record": {slices.Concat(undefined(record-blockSize), sound[:blockSize]), errTrailing},
	} {
		if err := openError(t, "a.tar", test.data); !errors.Is(err, test.want) {
			t.Errorf("%s gives %v, want %v", name, err, test.want)
		}
	}
}

func TestLaterVolumeIsNotChecked(t *testing.T) {
	for _, first := range []tar.Header{
		{Name: "rest", Typeflag: typeContinued, Size: 2, Format: tar.FormatGNU},
		{Typeflag: tar.TypeXGlobalHeader, PAXRecords: map[string]string{"GNU.volume.filename": "rest"}},
	} {
		if err := openError(t, "a.tar", rawTar(first, tar.Header{Name: "whole"})); !errors.Is(err, errVolume) {
			t.Errorf("type %c gives %v", first.Typeflag, err)
		}
	}
}

func TestUnknownTypeIsNoSpecialFile(t *testing.T) {
	archive := opened(t, "a.tar", rawTar(tar.Header{Name: "acl", Typeflag: 'A', Size: 2}))
	if got := archive.Problems(); !slices.Equal(got, []Problem{{"acl", errType}}) || len(must(archive.List())) > 0 {
		t.Errorf("got %v", got)
	}
}

func TestVastSparseMapIsALimit(t *testing.T) {
	const pieces = 300_000
	sparseMap := fmt.Sprintln(pieces) + strings.Repeat("1024\n512\n", pieces)
	var packed bytes.Buffer
	writer := tar.NewWriter(&packed)
	// The writer drops the records of sparse files, so they get their names afterwards.
	records := map[string]string{"GNU.SPARSE.major": "1", "GNU.SPARSE.minor": "0"}
	must(0, writer.WriteHeader(&tar.Header{Name: "a", Size: int64(len(sparseMap)), PAXRecords: records}))
	must(io.WriteString(writer, sparseMap))
	must(0, writer.Close())
	data := bytes.ReplaceAll(packed.Bytes(), []byte("SPARSE"), []byte("sparse"))
	if err := openError(t, "a.tar", data); !errors.Is(err, store.ErrLimit) {
		t.Errorf("got %v", err)
	}
}
