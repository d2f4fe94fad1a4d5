package archive

import (
	"bufio"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/tempfile"
)

const gzipMagic = "\x1f\x8b"

var errGzip = fmt.Errorf("%w: the archive fails its CRC or cannot be unpacked", store.ErrDamaged)

// gunzipped takes over a file and returns it, or if it is gzipped a temporary
// file with its content. It goes by the bytes, since downloads often gain or
// lose the gzip and keep their name.
func gunzipped(ctx context.Context, file *os.File) (*os.File, error) {
	input := bufio.NewReaderSize(file, 256<<10)
	if magic, _ := input.Peek(len(gzipMagic)); string(magic) != gzipMagic {
		return file, nil // the scan meets any error again
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return nil, store.WithoutPath(err)
	}
	temporary, err := tempfile.Create(os.TempDir())
	if err != nil {
		return nil, errTemporary(err)
	}
	output := &spool{ctx: ctx, file: temporary, packed: info.Size()}
	if err := gunzip(output, input); err != nil {
		temporary.Close()
		return nil, output.explain(err)
	}
	return temporary, nil
}

// gunzip unpacks every member. Some tars pad the last with zeros, as for a tape.
func gunzip(output io.Writer, input *bufio.Reader) error {
	var member gzip.Reader
	for {
		if err := member.Reset(input); err != nil {
			return err
		}
		member.Multistream(false)
		if _, err := io.Copy(output, &member); err != nil {
			return err
		}
		if next, _ := input.Peek(len(gzipMagic)); string(next) != gzipMagic {
			return onlyPadding(input)
		}
	}
}

// spool writes the temporary file, up to the limit.
type spool struct {
	ctx             context.Context
	file            *os.File
	packed, written int64
	err             error
}

func (s *spool) Write(p []byte) (int, error) {
	s.written += int64(len(p))
	if limit := min(allowance(s.packed), maxSpool); s.written > limit {
		s.err = fmt.Errorf("%w; try it without the gzip", errUnpacks(s.packed, limit))
	} else if _, err := s.file.Write(p); err != nil {
		s.err = errTemporary(err)
	} else if s.err = s.ctx.Err(); s.err == nil {
		return len(p), nil
	}
	return 0, s.err
}

// explain tells a fault of the archive from a fault of this machine.
func (s *spool) explain(err error) error {
	switch {
	case s.err != nil || isReadError(err) || errors.Is(err, errTrailing):
		return store.WithoutPath(err)
	case errors.Is(err, io.ErrUnexpectedEOF):
		return errTruncated
	}
	return errGzip
}

// errTemporary does not wrap the cause, which would read as one about the archive.
func errTemporary(cause error) error {
	return fmt.Errorf("cannot unpack the archive to a temporary file in %s: %s", os.TempDir(), store.WithoutPath(cause).Error())
}
