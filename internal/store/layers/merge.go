package layers

import (
	"bytes"
	"container/heap"
	"errors"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/store/archive"
	"github.com/ocfl-lint/ocfl-lint/internal/store/tree"
)

var errClash = errors.New("it is a file in this layer and a directory in another, and the file was not read")

// merge returns the part beneath dir of the table that the layers make together.
// There is one table for each layer, from the oldest to the newest.
func merge(layers []*layer, tables []table, dir string) (merged table, problems []archive.Problem) {
	var queue cursors
	for i, t := range tables {
		if c := t.at(dir); c.within(dir) {
			c.layer, queue = i, append(queue, c)
		}
	}
	heap.Init(&queue)
	var built tableBuilder
	var held record // the last winner, until the next path shows whether something lies beneath it
	for len(queue) > 0 {
		c := queue[0]
		if !bytes.Equal(c.path, held.path) {
			switch {
			case held.path == nil:
			case !bytes.HasPrefix(c.path, held.path) || c.path[len(held.path)] != '/':
				built.add(held)
			case held.kind != store.Directory:
				name := layers[held.layer].show(string(held.path))
				problems = append(problems, archive.Problem{Name: name, Err: errClash})
			}
			held = record{append(held.path[:0], c.path...), c.kind, c.layer, c.entry}
		}
		layer := c.layer
		if c.next(); c.within(dir) {
			c.layer = layer
			heap.Fix(&queue, 0)
		} else {
			heap.Pop(&queue)
		}
	}
	if held.path != nil {
		built.add(held)
	}
	return built.finish(), problems
}

// cursors is a heap. At equal paths, the newest layer comes first.
type cursors []*cursor

func (q cursors) Len() int      { return len(q) }
func (q cursors) Swap(i, j int) { q[i], q[j] = q[j], q[i] }

func (q cursors) Less(i, j int) bool {
	order := tree.Compare(q[i].path, q[j].path)
	return order < 0 || order == 0 && q[i].layer > q[j].layer
}

func (q *cursors) Push(c any) { *q = append(*q, c.(*cursor)) }

func (q *cursors) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
