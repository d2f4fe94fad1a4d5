package plan

import (
	"bytes"
	"io"
	"strings"

	"golang.org/x/text/transform"

	"github.com/ocfl-lint/ocfl-lint/internal/cause"
)

// An undoing reverses one change that git or an editor makes to text. Only a digest can tell whether it was right.
type undoing struct {
	cause  cause.Cause
	remedy string
	apply  func(in io.Reader, size int64) io.Reader
}

const byteOrderMark = "\uFEFF"

var undoings = []undoing{
	{cause.ToCRLF, "convert its line endings back from CRLF to LF", lineEndings("\n").apply},
	{cause.ToLF, "convert its line endings back from LF to CRLF", lineEndings("\r\n").apply},
	{cause.NewlineAdded, "remove the final newline that was added", trim(0, 1)},
	{cause.NewlineAdded, "remove the final newline that was added", trim(0, 2)},
	{cause.NewlineRemoved, "put its final newline back", surround("", "\n")},
	{cause.NewlineRemoved, "put its final newline back", surround("", "\r\n")},
	{cause.MarkAdded, "remove the byte-order mark that was added", trim(int64(len(byteOrderMark)), 0)},
	{cause.MarkRemoved, "put its byte-order mark back", surround(byteOrderMark, "")},
}

// of returns an opener for a stream of that size with the change undone.
func (u undoing) of(open opener, size int64) opener {
	return func() (io.ReadCloser, error) {
		in, err := open()
		if err != nil {
			return nil, err
		}
		return struct {
			io.Reader
			io.Closer
		}{u.apply(in, size), in}, nil
	}
}

func (u undoing) ofBytes(data []byte) []byte {
	undone, _ := io.ReadAll(u.apply(bytes.NewReader(data), int64(len(data)))) // memory cannot fail to be read
	return undone
}

func trim(start, end int64) func(io.Reader, int64) io.Reader {
	return func(in io.Reader, size int64) io.Reader {
		_, _ = io.CopyN(io.Discard, in, start) // after an error, the digest will not match
		return io.LimitReader(in, size-start-end)
	}
}

func surround(before, after string) func(io.Reader, int64) io.Reader {
	return func(in io.Reader, _ int64) io.Reader {
		return io.MultiReader(strings.NewReader(before), in, strings.NewReader(after))
	}
}

// lineEndings is a transformer that puts its own text in place of each LF and each CRLF.
type lineEndings string

func (e lineEndings) apply(in io.Reader, _ int64) io.Reader { return transform.NewReader(in, e) }

func (lineEndings) Reset() {}

func (e lineEndings) Transform(out, in []byte, atEOF bool) (written, read int, err error) {
	for ; read < len(in); read++ {
		switch last := read == len(in)-1; {
		case len(out)-written < len(e):
			return written, read, transform.ErrShortDst
		case in[read] == '\r' && last && !atEOF:
			return written, read, transform.ErrShortSrc
		case in[read] == '\r' && !last && in[read+1] == '\n':
		case in[read] == '\n':
			written += copy(out[written:], e)
		default:
			out[written] = in[read]
			written++
		}
	}
	return written, read, nil
}
