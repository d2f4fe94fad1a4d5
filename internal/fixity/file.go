package fixity

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// ErrMismatch means that a file was read to its end, and has another digest than the expected one.
var ErrMismatch = errors.New("the digest does not match")

// VerifyFile reads one file, outside any loaded object. It returns nil if the file has the expected digest,
// ErrMismatch if it has another, and any other error if it could not be read.
func VerifyFile(ctx context.Context, dir store.Dir, path string, algorithm digest.Algorithm, expected string) error {
	file, err := dir.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	return VerifyStream(ctx, file, algorithm, expected)
}

// VerifyStream is VerifyFile for an open stream. Pass an io.TeeReader to verify bytes while they are copied.
func VerifyStream(ctx context.Context, stream io.Reader, algorithm digest.Algorithm, expected string) error {
	sums, err := Sums(ctx, stream, digest.Set(0).With(algorithm))
	if err == nil && !sums.Matches(algorithm, expected) {
		return fmt.Errorf("%w: the %s is %s, not %s", ErrMismatch, algorithm, sums.Hex(algorithm), expected)
	}
	return err
}

// Sums reads a stream to its end, and returns its digests.
func Sums(ctx context.Context, stream io.Reader, algorithms digest.Set) (digest.Sums, error) {
	hasher, buffer := digest.NewHasher(algorithms), make([]byte, 256<<10)
	for ctx.Err() == nil {
		n, err := stream.Read(buffer)
		_, _ = hasher.Write(buffer[:n]) // it never fails
		if err == io.EOF {              // a wrapped EOF is a read that broke off
			return hasher.Sums(), nil
		} else if err != nil {
			return digest.Sums{}, err
		}
	}
	return digest.Sums{}, ctx.Err()
}
