package plan

import (
	"bytes"
	"encoding/hex"
	"errors"
	"io"
	"io/fs"

	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/repair/writer"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// Copy is a directory in one copy of the store.
type Copy struct {
	Dir store.Dir
	// Show returns a path beneath it as the user would type it.
	Show func(path string) string
}

type opener = func() (io.ReadCloser, error)

// source is where the bytes of a new file come from.
type source struct {
	writer.Content
	shown, remedy string
}

func (c Copy) opener(path string) opener {
	return func() (io.ReadCloser, error) { return c.Dir.Open(path) }
}

// source returns a file that is expected to have a digest.
func (c Copy) source(path string, algorithm digest.Algorithm, value string) source {
	return source{
		Content: writer.Content{Open: c.opener(path), Algorithm: algorithm, Digest: value},
		shown:   c.Show(path), remedy: "copy it from " + c.Show(path),
	}
}

// inMemory returns a source for bytes that the planner made from the shown file.
func inMemory(data []byte, shown, remedy string) source {
	open := func() (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(data)), nil }
	content := writer.Content{Open: open, Algorithm: digest.SHA256, Digest: digest.SHA256.Hex(data)}
	return source{Content: content, shown: shown, remedy: remedy}
}

// read returns a whole file. If it is longer than limit, the error is store.ErrLimit.
func (c Copy) read(path string, limit int64) ([]byte, error) {
	file, err := c.Dir.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	if file.Info().Size > limit {
		return nil, store.ErrLimit
	}
	data := bytes.NewBuffer(make([]byte, 0, file.Info().Size+bytes.MinRead))
	_, err = data.ReadFrom(io.LimitReader(file, limit))
	return data.Bytes(), err
}

// list takes a directory that is not there for an empty one.
func (c Copy) list(path string) ([]store.Entry, error) {
	entries, err := ocfl.List(c.Dir, path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	return entries, err
}

// walk returns all that is beneath a directory, with paths as names. A directory follows what is in it.
func (c Copy) walk(dir string) (all []store.Entry, err error) {
	if len(slash.Ancestors(dir)) > ocfl.MaxDirectoryDepth {
		return nil, ocfl.ErrTooDeep
	}
	entries, err := c.list(dir)
	for _, entry := range entries {
		entry.Name = slash.Join(dir, entry.Name)
		if entry.Kind == store.Directory {
			beneath, err := c.walk(entry.Name)
			if err != nil {
				return nil, err
			}
			all = append(all, beneath...)
		}
		all = append(all, entry)
	}
	return all, err
}

// hash returns the digest of a stream in lower case, or "" if the stream cannot be read.
func hash(open opener, algorithm digest.Algorithm) string {
	stream, err := open()
	if err != nil {
		return ""
	}
	defer stream.Close()
	hasher := algorithm.New()
	if _, err := io.Copy(hasher, stream); err != nil {
		return ""
	}
	return hex.EncodeToString(hasher.Sum(nil))
}
