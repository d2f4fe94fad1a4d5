package ocfl

import (
	"errors"
	"io"
	"iter"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/ocfl-lint/ocfl-lint/internal/cause"
	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// verify reads each listed file once, for all its algorithms, and then looks
// into the failures. Candidates yields the files that a missing one may have become.
func (r *reader) verify(h *Holdings, candidates iter.Seq[*Node]) {
	if !r.NoFixity {
		r.hashListed(h)
	}
	if len(h.absent) > 0 {
		r.findRenamed(h, candidates)
	}
}

func (r *reader) hashListed(h *Holdings) {
	// The tree's order keeps the files of a directory together, which spares a disk.
	files := make([]*Listed, 0, len(h.Files))
	for node := range r.tree.Top.Descendants() {
		if listed := node.Listed; listed != nil && h.owns(listed) && node.IsFile() && !node.Unread && listed.algorithms() != 0 {
			files = append(files, listed)
		}
	}
	r.pool.Hash(&batch{files: files, open: r.open, failed: r.fail})

	r.examineFailed(files)
	for _, file := range files {
		if file.Hashed {
			h.FilesRead++
			h.BytesRead += file.Sums.Size()
		}
	}
}

func (h *Holdings) owns(listed *Listed) bool {
	return listed.index < len(h.Files) && h.Files[listed.index] == listed
}

// batch presents listed files to the pool.
type batch struct {
	files  []*Listed
	open   func(*Node) (store.File, error)
	failed func(*Node, error)
}

func (b *batch) Len() int { return len(b.files) }

func (b *batch) Open(i int) (io.ReadCloser, int64, digest.Set, error) {
	file, err := b.open(b.files[i].Node)
	if err != nil {
		return nil, 0, 0, err
	}
	return file, file.Info().Size, b.files[i].algorithms(), nil
}

func (b *batch) Done(i int, sums digest.Sums, err error) {
	switch file := b.files[i]; {
	case err == nil:
		file.Sums, file.Hashed = sums, true
		file.Sound = file.meetsAll()
	case errors.Is(err, store.ErrDamaged):
		file.Trouble = &Trouble{Damage: err}
	default:
		b.failed(file.Node, err)
	}
}

func (r *reader) examineFailed(files []*Listed) {
	first := slices.IndexFunc(files, (*Listed).failsAny)
	if first < 0 {
		return
	}
	var autopsies errgroup.Group
	autopsies.SetLimit(runtime.GOMAXPROCS(0))
	for _, file := range files[first:] {
		if file.failsAny() {
			autopsies.Go(func() error { r.examine(file); return nil })
		}
	}
	_ = autopsies.Wait() // none returns an error
}

// examine reads a failed file again without the kernels, which gives the last
// word on its digests, and finds the cause.
func (r *reader) examine(file *Listed) {
	defer r.survive(file.Node)
	file.Hashed = false
	autopsy, err := r.autopsy(file)
	if err != nil {
		r.fail(file.Node, err)
		return
	}
	file.Sums, file.Hashed = autopsy.Sums, true
	if autopsy.LFSPointer && !file.meetsSomeManifest() {
		file.Hashed = false
		r.fail(file.Node, ErrLFSPointer)
	}
	for i := range file.Claims {
		if claim := &file.Claims[i]; file.Fails(claim) {
			claim.Cause = autopsy.Explain(claim.Algorithm, claim.Value)
		}
	}
}

func (r *reader) autopsy(file *Listed) (*cause.Autopsy, error) {
	stream, err := r.open(file.Node)
	if err != nil {
		return nil, err
	}
	defer stream.Close()
	return cause.Examine(r.ctx, stream, file.algorithms())
}

// findRenamed pairs missing files with unlisted ones, in time linear in both.
func (r *reader) findRenamed(h *Holdings, candidates iter.Seq[*Node]) {
	var wanted Listed
	for _, file := range h.absent {
		if first := file.Claims[0]; first.Algorithm.IsHash() && !wanted.algorithms().Has(first.Algorithm) {
			wanted.Claims = append(wanted.Claims, Claim{Algorithm: first.Algorithm})
		}
	}
	var strays []*Listed
	byName := map[string]*Listed{}
	for node := range candidates {
		if node.IsFile() && node.Listed == nil {
			stray := &Listed{Node: node, Claims: wanted.Claims}
			strays, byName[cause.Fold(node.Path)] = append(strays, stray), stray
		}
	}
	if !r.NoFixity && len(wanted.Claims) > 0 {
		// An unreadable stray costs only a hint, and is a fault in any case.
		r.pool.Hash(&batch{files: strays, open: r.open, failed: func(*Node, error) {}})
	}
	byDigest := map[string]*Listed{}
	for _, stray := range strays {
		for algorithm := range stray.Sums.Algorithms().All() {
			if stray.Sums.Size() > 0 { // all empty files are alike
				byDigest[stray.Sums.Hex(algorithm)] = stray
			}
		}
	}
	for _, file := range h.absent {
		stray := byName[cause.Fold(file.Path)]
		if stray == nil {
			stray = byDigest[strings.ToLower(file.Claims[0].Value)]
		}
		if stray != nil && !file.Hidden {
			file.Trouble = &Trouble{RenamedTo: stray.Node, SameDigest: stray.Meets(&file.Claims[0])}
		}
	}
}
