// Package pack writes and reads compact binary records. A number is a varint, and a text follows its length.
// Unlike JSON, it keeps names that are not valid UTF-8.
package pack

import (
	"encoding/binary"
	"math"
)

// AppendNumber appends a number that is not negative.
func AppendNumber(data []byte, n int) []byte { return binary.AppendUvarint(data, uint64(n)) }

// AppendText appends a text with its length.
func AppendText(data []byte, text string) []byte {
	return append(AppendNumber(data, len(text)), text...)
}

// Reader reads what was appended. After it has failed, it gives only zero values.
type Reader struct {
	rest   string
	failed bool
}

// NewReader returns a reader of data.
func NewReader(data string) *Reader { return &Reader{rest: data} }

// More reports whether anything is left to read.
func (r *Reader) More() bool { return r.rest != "" }

// Failed reports whether the data ended too early, or had a number that is too large.
func (r *Reader) Failed() bool { return r.failed }

// Number reads a number.
func (r *Reader) Number() int {
	n, size := binary.Uvarint([]byte(r.rest[:min(len(r.rest), binary.MaxVarintLen64)]))
	if size <= 0 || n > math.MaxInt32 {
		r.rest, r.failed = "", true
		return 0
	}
	r.rest = r.rest[size:]
	return int(n)
}

// Text reads a text.
func (r *Reader) Text() string { return r.take(r.Number()) }

// Fill reads as many bytes as fit.
func (r *Reader) Fill(bytes []byte) { copy(bytes, r.take(len(bytes))) }

func (r *Reader) take(size int) (text string) {
	if size > len(r.rest) {
		r.rest, r.failed = "", true
		return ""
	}
	text, r.rest = r.rest[:size], r.rest[size:]
	return text
}
