package cause

import (
	"bufio"
	"bytes"
	"context"
	"io"
	"sync"

	"github.com/ocfl-lint/ocfl-lint/internal/digest"
)

// Diagnosis holds the digests of a stream as it is, and as it would be with each
// cause undone. No kernel computes them, so it also confirms a mismatch that a
// kernel found.
type Diagnosis struct {
	Sums digest.Sums
	// LFSPointer is true if the stream is a Git LFS pointer.
	LFSPointer bool

	undone []undone
}

type undone struct {
	cause Cause
	sums  digest.Sums
}

// Explain returns the cause that makes the stream's digest the expected value.
func (d *Diagnosis) Explain(algorithm digest.Algorithm, expected string) Cause {
	switch {
	case d.Sums.Matches(algorithm, expected):
		return None
	case d.Sums.Size() == 0:
		return Emptied
	case !algorithm.IsHash(): // a size that fits proves nothing
		return None
	}
	for _, u := range d.undone {
		if u.sums.Matches(algorithm, expected) {
			return u.cause
		}
	}
	return None
}

const chunkSize = 64 << 10

var (
	byteOrderMark = []byte("\uFEFF")
	lf, crlf      = []byte("\n"), []byte("\r\n")
	readers       = sync.Pool{New: func() any { return bufio.NewReaderSize(nil, chunkSize) }}
)

// ExamineBytes is Examine for what is already in memory.
func ExamineBytes(data []byte, set digest.Set) *Diagnosis {
	diagnosis, _ := Examine(context.Background(), bytes.NewReader(data), set) // memory cannot fail to be read
	return diagnosis
}

// Examine reads a stream once, in bounded memory.
func Examine(ctx context.Context, stream io.Reader, set digest.Set) (*Diagnosis, error) {
	in := readers.Get().(*bufio.Reader)
	defer func() { in.Reset(nil); readers.Put(in) }()
	in.Reset(stream)

	var (
		diagnosis Diagnosis
		hashers   *trials
	)
	for ctx.Err() == nil {
		chunk, err := in.Peek(chunkSize)
		last := err == io.EOF // a wrapped EOF is a read that broke off
		if err != nil && !last {
			return nil, err
		}
		if hashers == nil {
			diagnosis.LFSPointer = IsLFSPointer(chunk)
			hashers = newTrials(set, chunk)
		}
		if last {
			hashers.finish(chunk, &diagnosis)
			return &diagnosis, nil
		}
		// The stream's last line ending stays in the buffer, and no CRLF is split.
		cut := len(chunk) - len(crlf)
		if bytes.HasPrefix(chunk[cut-1:], crlf) {
			cut--
		}
		hashers.write(chunk[:cut])
		_, _ = in.Discard(cut) // these bytes are in the buffer
	}
	return nil, ctx.Err()
}

// trials hashes a stream in each of the forms that it may have had.
type trials struct {
	plain, lf, crlf *digest.Hasher
	// remarked has a byte-order mark if the stream has none, and the reverse.
	remarked   *digest.Hasher
	markCause  Cause
	markToDrop int
	// ended is plain with a final CRLF. Only text gets one, so it lapses at a zero byte.
	ended *digest.Hasher
}

func newTrials(set digest.Set, start []byte) *trials {
	t := &trials{
		plain: digest.NewHasher(set), lf: digest.NewHasher(set), crlf: digest.NewHasher(set),
		remarked: digest.NewHasher(set), ended: digest.NewHasher(set),
	}
	if bytes.HasPrefix(start, byteOrderMark) {
		t.markCause, t.markToDrop = MarkAdded, len(byteOrderMark)
	} else {
		t.markCause = MarkRemoved
		_, _ = t.remarked.Write(byteOrderMark)
	}
	return t
}

func (t *trials) write(chunk []byte) {
	_, _ = t.plain.Write(chunk)
	t.writeChanged(chunk)
}

func (t *trials) writeChanged(chunk []byte) {
	if bytes.IndexByte(chunk, 0) >= 0 {
		t.ended = nil
	}
	if t.ended != nil {
		_, _ = t.ended.Write(chunk)
	}
	if t.ended != nil || t.markCause == MarkAdded {
		_, _ = t.remarked.Write(chunk[t.markToDrop:])
		t.markToDrop = 0
	}
	unix := bytes.ReplaceAll(chunk, crlf, lf)
	_, _ = t.lf.Write(unix)
	_, _ = t.crlf.Write(bytes.ReplaceAll(unix, lf, crlf))
}

// finish takes the stream's last bytes, and records the digests of every form.
func (t *trials) finish(last []byte, diagnosis *Diagnosis) {
	try := func(c Cause, h *digest.Hasher, more []byte) {
		_, _ = h.Write(more)
		diagnosis.undone = append(diagnosis.undone, undone{c, h.Sums()})
	}
	t.writeChanged(last)
	try(ToCRLF, t.lf, nil)
	try(ToLF, t.crlf, nil)

	written := 0
	for _, ending := range [][]byte{crlf, lf} {
		if body, found := bytes.CutSuffix(last, ending); found {
			try(NewlineAdded, t.plain, body[written:])
			written = len(body)
		}
	}
	_, _ = t.plain.Write(last[written:])
	diagnosis.Sums = t.plain.Sums()
	try(NewlineRemoved, t.plain, lf)
	if t.ended != nil {
		try(NewlineRemoved, t.ended, crlf)
	}
	if t.ended != nil || t.markCause == MarkAdded {
		try(t.markCause, t.remarked, nil)
	}
}
