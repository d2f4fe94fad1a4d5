package digest

import (
	"bytes"
	"io"
)

// maxEmptyReads is how often in a row a reader may return neither bytes nor an error.
const maxEmptyReads = 100

// hashFile reads a file to its end and closes it. It calls done now, or later from
// another goroutine.
func (p *Pool) hashFile(file io.ReadCloser, size int64, set Set, done func(Sums, error)) {
	var all io.Reader = file
	if 0 <= size && size < chunkSize {
		head := newBuffer(int(size) + 1) // with room to meet the end in the same read
		n, ended, err := p.fill(head.bytes, file)
		if ended {
			err := closeFile(file, err)
			p.hashShort(head.bytes[:n], set, func(sums Sums) {
				head.release()
				done(sums, err)
			})
			return
		}
		defer head.release()
		all = io.MultiReader(bytes.NewReader(head.bytes), file) // it is longer than it said
	}
	sums, err := p.hashLong(all, set)
	done(sums, closeFile(file, err))
}

// hashLong reads into one buffer while the other is hashed.
func (p *Pool) hashLong(file io.Reader, set Set) (Sums, error) {
	pipe := p.newPipeline(set, p.cores)
	reading, hashing := newBuffer(chunkSize), newBuffer(chunkSize)
	defer reading.release()
	defer hashing.release()
	for {
		n, ended, err := p.fill(reading.bytes, file)
		pipe.write(reading.bytes[:n])
		if ended {
			return pipe.finish(), err
		}
		reading, hashing = hashing, reading
	}
}

// fill reads until buf is full or the file has ended, at io.EOF or with an error.
// Unlike io.ReadFull, it keeps an error that comes with the last bytes of buf, and
// does not confuse the end with a reader's own io.ErrUnexpectedEOF.
func (p *Pool) fill(buf []byte, file io.Reader) (n int, ended bool, err error) {
	for empty := 0; n < len(buf); {
		if err := p.ctx.Err(); err != nil {
			return n, true, err
		}
		got, err := read(file, buf[n:])
		n += len(got)
		switch {
		case err == io.EOF: //nolint:errorlint // a wrapped io.EOF is a read that broke off
			return n, true, nil
		case err != nil:
			return n, true, err
		case len(got) > 0:
			empty = 0
		case empty == maxEmptyReads:
			return n, true, io.ErrNoProgress
		default:
			empty++
		}
	}
	return n, false, nil
}

func read(file io.Reader, buf []byte) (got []byte, err error) {
	defer catch(&err)
	n, err := file.Read(buf)
	return buf[:n], err
}

// closeFile returns readErr, unless Close panics. An error from Close says nothing
// about the bytes that were read.
func closeFile(file io.Closer, readErr error) (err error) {
	defer catch(&err)
	_ = file.Close()
	return readErr
}
