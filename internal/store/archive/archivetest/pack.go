// Package archivetest packs trees into archives for tests.
package archivetest

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
)

// Kinds maps the name of an archive to the function that makes its bytes.
var Kinds = map[string]func(testing.TB, ocfltest.Tree) []byte{
	"stored.zip":   func(tb testing.TB, tree ocfltest.Tree) []byte { tb.Helper(); return Zip(tb, tree, zip.Store) },
	"deflated.zip": func(tb testing.TB, tree ocfltest.Tree) []byte { tb.Helper(); return Zip(tb, tree, zip.Deflate) },
	"plain.tar":    Tar,
	"gzipped.tgz":  func(tb testing.TB, tree ocfltest.Tree) []byte { tb.Helper(); return Gzip(tb, Tar(tb, tree)) },
}

// Zip packs a tree as a Unix tool would.
func Zip(tb testing.TB, tree ocfltest.Tree, method uint16) []byte {
	tb.Helper()
	var packed bytes.Buffer
	writer := zip.NewWriter(&packed)
	for _, name := range tree.Paths() {
		header := &zip.FileHeader{Name: name, Method: method}
		header.SetMode(0o644)
		entry, err := writer.CreateHeader(header)
		check(tb, err)
		_, err = io.WriteString(entry, tree[name])
		check(tb, err)
	}
	check(tb, writer.Close())
	return packed.Bytes()
}

// Tar packs a tree.
func Tar(tb testing.TB, tree ocfltest.Tree) []byte {
	tb.Helper()
	var packed bytes.Buffer
	writer := tar.NewWriter(&packed)
	for _, name := range tree.Paths() {
		check(tb, writer.WriteHeader(&tar.Header{Name: name, Size: int64(len(tree[name])), Mode: 0o644}))
		_, err := io.WriteString(writer, tree[name])
		check(tb, err)
	}
	check(tb, writer.Close())
	return packed.Bytes()
}

// Gzip compresses data.
func Gzip(tb testing.TB, data []byte) []byte {
	tb.Helper()
	var packed bytes.Buffer
	writer := gzip.NewWriter(&packed)
	_, err := writer.Write(data)
	check(tb, errors.Join(err, writer.Close()))
	return packed.Bytes()
}

// Save writes a file that lasts as long as the test, and returns its path.
func Save(tb testing.TB, name string, data []byte) string {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), name)
	check(tb, os.WriteFile(path, data, 0o644))
	return path
}

func check(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}
