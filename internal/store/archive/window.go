package archive

import "io"

// window buffers the many small reads of a scan, which lie close together.
type window struct {
	file  io.ReaderAt
	start int64
	held  []byte // the bytes at start
	// latest is the offset of the last read, which archive/zip keeps to itself.
	latest int64
	buffer [16 << 10]byte
}

func (w *window) ReadAt(p []byte, offset int64) (int, error) {
	if w.latest = offset; len(p) > len(w.buffer) {
		return w.file.ReadAt(p, offset)
	}
	if offset < w.start || offset-w.start > int64(len(w.held)-len(p)) {
		n, err := w.file.ReadAt(w.buffer[:], offset)
		w.start, w.held = offset, w.buffer[:n]
		if n < len(p) {
			return copy(p, w.held), err
		}
	}
	return copy(p, w.held[offset-w.start:]), nil
}
