package archive

import (
	"bufio"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

var errGzip = fmt.Errorf("%w: the archive fails its CRC or cannot be unpacked", store.ErrDamaged)

// gunzipped takes over a file and returns it, or if it is gzipped a temporary file with its
// content. It goes by the bytes, since downloads often gain or lose the gzip and keep their name.
func gunzipped(ctx context.Context, file store.FileAt) (store.FileAt, error) {
	magic := make([]byte, len(gzipMagic))
	if _, _ = file.ReadAt(magic, 0); string(magic) != gzipMagic {
		return file, nil // the scan meets any error again
	}
	defer file.Close()
	packed := section{file.Section(0, file.Info().Size)}
	defer packed.Close()
	return fillTemporary(ctx, file.Info().Size, func(output io.Writer) error {
		switch err := gunzip(output, bufio.NewReaderSize(packed, 256<<10)); {
		case file.Changed():
			return errChanged
		case err == nil || isReadError(err) || errors.Is(err, errTrailing):
			return err
		case errors.Is(err, io.ErrUnexpectedEOF):
			return errTruncated
		default:
			return errGzip
		}
	})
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
		next, err := input.Peek(len(gzipMagic))
		if isReadError(err) {
			return err
		}
		if string(next) != gzipMagic {
			return checkRest(input, isNotZero)
		}
	}
}
