package shard

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/tempfile"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// spoolBuffer is how much a spool holds in memory.
const spoolBuffer = 1 << 20

// spool holds the findings of all shards, and gives them back in the order of their ranks.
//
// For each shard it holds the findings as they came, one JSON value a line, and then an index of their groups that is
// sorted by rank. It moves to a temporary file when it grows. Where none can be made, as in a container without a
// writable /tmp, it stays in memory.
type spool struct {
	file    *os.File
	noFile  bool
	flushed int64
	buffer  []byte
	// offsets holds the start of each finding since the last index.
	offsets []int64
	indexes []*cursor
}

// span is a part of the spool.
type span struct{ start, end int64 }

func (s *spool) size() int64 { return s.flushed + int64(len(s.buffer)) }

func (s *spool) add(f rules.Finding) error {
	text, err := marshal(f)
	if err != nil {
		return err
	}
	s.offsets = append(s.offsets, s.size())
	s.buffer = append(append(s.buffer, text...), '\n')
	return s.flushIfFull()
}

// covers reports whether the groups hold exactly the findings since the last index.
func (s *spool) covers(groups []findingGroup) bool {
	left := len(s.offsets)
	for _, group := range groups {
		if group.Count < 0 || group.Count > left {
			return false
		}
		left -= group.Count
	}
	return left == 0
}

// index gives ranks to the findings since the last index. The groups must cover them.
// Among findings of equal rank, those with the lower order come first.
func (s *spool) index(groups []findingGroup, order int) error {
	type entry struct {
		rank []byte
		span
	}
	s.offsets = append(s.offsets, s.size())
	entries, offsets := make([]entry, len(groups)), s.offsets
	for i, group := range groups {
		entries[i], offsets = entry{group.Rank, span{offsets[0], offsets[group.Count]}}, offsets[group.Count:]
	}
	slices.SortStableFunc(entries, func(a, b entry) int { return bytes.Compare(a.rank, b.rank) })
	start := s.size()
	for _, e := range entries {
		for _, n := range []int64{e.start, e.end, int64(len(e.rank))} {
			s.buffer = binary.BigEndian.AppendUint64(s.buffer, uint64(n))
		}
		s.buffer = append(s.buffer, e.rank...)
		if err := s.flushIfFull(); err != nil {
			return err
		}
	}
	s.offsets, s.indexes = nil, append(s.indexes, &cursor{order: order, index: span{start, s.size()}})
	return nil
}

func (s *spool) flushIfFull() error {
	if len(s.buffer) < spoolBuffer || s.noFile {
		return nil
	}
	if s.file == nil {
		file, err := tempfile.Create(os.TempDir())
		if s.file, s.noFile = file, err != nil; s.noFile {
			return nil
		}
	}
	return s.flush()
}

func (s *spool) flush() error {
	if _, err := s.file.Write(s.buffer); err != nil {
		return fmt.Errorf("cannot write a temporary file in %s (set TMPDIR to use another directory): %w",
			os.TempDir(), store.WithoutPath(err))
	}
	s.flushed, s.buffer = s.size(), s.buffer[:0]
	return nil
}

func (s *spool) close() {
	if s.file != nil {
		_ = s.file.Close()
	}
}

// each calls emit with the findings in the order of their ranks. All shards report on the directories above the
// objects, so a finding is dropped if one of the same rank had its fingerprint.
func (s *spool) each(emit func(rules.Finding) error) error {
	data := io.ReaderAt(bytes.NewReader(s.buffer))
	if s.file != nil {
		if err := s.flush(); err != nil {
			return err
		}
		data = s.file
	}
	// The queue is sorted. Each cursor starts before its first entry, with no rank and no findings.
	queue := slices.SortedFunc(slices.Values(s.indexes), (*cursor).compare)
	for _, c := range queue {
		c.reader = bufio.NewReader(section(data, c.index))
	}
	var rank []byte
	seen := map[string]bool{}
	for len(queue) > 0 {
		next := queue[0]
		if !bytes.Equal(next.rank, rank) {
			rank, seen = next.rank, map[string]bool{}
		}
		if err := emitNew(section(data, next.findings), seen, emit); err != nil {
			return err
		}
		queue = slices.Delete(queue, 0, 1)
		if err := next.advance(); err == nil {
			at, _ := slices.BinarySearchFunc(queue, next, (*cursor).compare)
			queue = slices.Insert(queue, at, next)
		} else if !errors.Is(err, io.EOF) {
			return err
		}
	}
	return nil
}

func section(data io.ReaderAt, s span) *io.SectionReader {
	return io.NewSectionReader(data, s.start, s.end-s.start)
}

func emitNew(findings *io.SectionReader, seen map[string]bool, emit func(rules.Finding) error) error {
	lines := make([]byte, findings.Size())
	if _, err := io.ReadFull(findings, lines); err != nil {
		return err
	}
	for line := range bytes.Lines(lines) {
		var f rules.Finding
		if err := unmarshal(line, &f); err != nil {
			return err
		}
		if key := f.Fingerprint + f.Path; !seen[key] { // the copies of an object share their fingerprints
			seen[key] = true
			if err := emit(f); err != nil {
				return err
			}
		}
	}
	return nil
}

// cursor is at one entry of an index.
type cursor struct {
	// order decides between equal ranks.
	order    int
	index    span
	reader   *bufio.Reader
	rank     []byte
	findings span
}

// advance returns io.EOF after the last entry.
func (c *cursor) advance() error {
	var head [3]int64
	if err := binary.Read(c.reader, binary.BigEndian, head[:]); err != nil {
		return err
	}
	c.findings, c.rank = span{head[0], head[1]}, make([]byte, head[2])
	_, err := io.ReadFull(c.reader, c.rank)
	return err
}

func (c *cursor) compare(other *cursor) int {
	return cmp.Or(bytes.Compare(c.rank, other.rank), c.order-other.order)
}
