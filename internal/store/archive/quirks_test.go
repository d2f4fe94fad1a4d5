package archive

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"errors"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/internal/store/archive/archivetest"
)

func TestZipsThatAreNotRead(t *testing.T) {
	whole := archivetest.Zip(t, ocfltest.Tree{"dir/name": text}, zip.Store)
	lastPart := bytes.Clone(whole)
	lastPart[len(lastPart)-18] = 1 // the number of this disk
	for want, data := range map[error][]byte{
		errSplit:    lastPart,
		errTwoNames: bytes.Replace(whole, []byte("dir/name"), []byte("dir/nbme"), 1),
		nil:         bytes.Replace(whole, []byte("dir/name"), []byte(`dir\name`), 1),
	} {
		if err := openError(t, "a.zip", data); !errors.Is(err, want) {
			t.Errorf("got %v, want %v", err, want)
		}
	}
}

func TestANameThatTarWasGivenTwice(t *testing.T) {
	var packed bytes.Buffer
	writer := tar.NewWriter(&packed)
	must(0, writer.WriteHeader(&tar.Header{Name: "a"}))
	must(0, writer.WriteHeader(&tar.Header{Name: "a", Linkname: "a", Typeflag: tar.TypeLink}))
	must(0, writer.Close())
	archive := opened(t, "a.tar", packed.Bytes())
	if info := must(archive.Stat("a")); info.HardLinked || len(archive.Problems()) > 0 {
		t.Errorf("got %+v, and the problems %v", info, archive.Problems())
	}
}
