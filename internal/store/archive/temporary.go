package archive

import (
	"context"
	"fmt"
	"io"
	"os"

	"github.com/ocfl-lint/ocfl-lint/internal/debuglog"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/store/disk"
	"github.com/ocfl-lint/ocfl-lint/internal/tempfile"
)

// temporary is a copy on this machine, which is deleted when it is closed.
type temporary struct{ store.FileAt }

// OpenFile opens a file for reading at any offset. If the storage cannot do that, it makes a copy.
func OpenFile(ctx context.Context, dir store.Dir, path string) (store.FileAt, error) {
	if random, ok := dir.(store.RandomAccess); ok {
		return random.OpenAt(path)
	}
	file, err := dir.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return fillTemporary(ctx, file.Info().Size, func(output io.Writer) error {
		_, err := io.Copy(output, file)
		return err
	})
}

// fillTemporary returns a temporary file with what fill writes, given an input of inputSize bytes.
func fillTemporary(ctx context.Context, inputSize int64, fill func(io.Writer) error) (store.FileAt, error) {
	file, err := tempfile.Create(os.TempDir())
	if err != nil {
		return nil, errTemporary(err)
	}
	output := &limitedOutput{ctx: ctx, file: file, inputSize: inputSize}
	if err := fill(output); err != nil {
		file.Close()
		if output.err != nil {
			return nil, output.err
		}
		return nil, err
	}
	debuglog.From(ctx).Debug("copied an archive to a temporary file, because it cannot be read in place",
		"directory", os.TempDir(), "bytes", output.written)
	copied, err := disk.NewFileAt(file)
	return temporary{copied}, err
}

// limitedOutput writes a temporary file up to the limit, and remembers why it stopped.
type limitedOutput struct {
	ctx                context.Context
	file               *os.File
	inputSize, written int64
	err                error
}

func (o *limitedOutput) Write(p []byte) (int, error) {
	o.written += int64(len(p))
	if limit := min(maxUnpacked(o.inputSize), maxTemporary); o.written > limit {
		o.err = fmt.Errorf("%w; unpack it yourself first", errTooLarge(o.inputSize, limit))
	} else if _, err := o.file.Write(p); err != nil {
		o.err = errTemporary(err)
	} else if o.err = o.ctx.Err(); o.err == nil {
		return len(p), nil
	}
	return 0, o.err
}

// errTemporary does not wrap the cause, which would be taken for one about the archive.
func errTemporary(cause error) error {
	reason := store.WithoutPath(cause).Error()
	return fmt.Errorf("cannot unpack the archive to a temporary file in %s: %s", os.TempDir(), reason)
}
