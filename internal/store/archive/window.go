package archive

import "io"

const (
	smallestWindow = 16 << 10
	largestWindow  = 1 << 20
)

// window buffers the many small reads of a scan. It grows while they lie close together, and
// shrinks when they jump over large entries. On a network, each refill is one request.
type window struct {
	file  io.ReaderAt
	start int64
	held  []byte // the bytes at start
	size  int    // of the last refill
	// latest is the offset of the last read, which archive/zip does not tell.
	latest int64
}

func (w *window) ReadAt(p []byte, offset int64) (int, error) {
	w.latest = offset
	if offset < w.start || offset-w.start > int64(len(w.held)-len(p)) {
		if err := w.refill(offset, len(p)); len(w.held) < len(p) {
			return copy(p, w.held), err
		}
	}
	return copy(p, w.held[offset-w.start:]), nil
}

func (w *window) refill(offset int64, least int) error {
	if isNear := offset >= w.start && offset-w.start < int64(w.size+4*smallestWindow); isNear {
		w.size = min(2*w.size, largestWindow)
	} else {
		w.size /= 4
	}
	w.size = max(w.size, smallestWindow, least)
	if cap(w.held) < w.size {
		w.held = make([]byte, w.size)
	}
	n, err := w.file.ReadAt(w.held[:w.size], offset)
	w.start, w.held = offset, w.held[:n]
	return err
}
