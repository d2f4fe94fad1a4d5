package largeobjects

import (
	"context"
	"errors"
	"fmt"
	"path"
	"strings"
	"sync"

	"github.com/ocfl-lint/ocfl-lint/internal/debuglog"
	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/store/archive"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
)

// place is where the large objects are. It is safe for concurrent use.
type place struct {
	ctx  context.Context
	top  target.Site
	once sync.Once

	// byDigest has the files whose names are a digest, with or without an extension. The keys are in lower case.
	byDigest map[string][]*file
	hasFiles bool
	// unlisted is the first reason why some part of the place could not be listed.
	unlisted error
}

// find returns the files that are named by a digest. One with an extension counts only if none has the bare name.
func (p *place) find(value string) []*file {
	p.once.Do(p.listAll)
	var bare []*file
	for _, f := range p.byDigest[value] {
		if f.isBare {
			bare = append(bare, f)
		}
	}
	if bare != nil {
		return bare
	}
	return p.byDigest[value]
}

func (p *place) listAll() {
	if p.unlisted != nil {
		return
	}
	p.byDigest = map[string][]*file{}
	p.list(p.top, 0)
	debuglog.From(p.ctx).Debug("listed the large objects", "path", p.top.Shown, "digests", len(p.byDigest),
		"error", p.unlisted)
}

func (p *place) list(dir target.Site, depth int) {
	entries, err := p.entriesOf(dir, depth)
	if err != nil {
		p.fail(dir, err)
		return
	}
	for _, problem := range dir.Problems() {
		p.fail(dir, fmt.Errorf("its entry %q was left out: %w", problem.Name, problem.Err))
	}
	for _, entry := range entries {
		child := dir.Down(entry.Name)
		isLargeObject := entry.Kind != store.Directory && p.add(child)
		switch {
		case entry.Kind == store.Directory:
			p.list(child, depth+1)
		case entry.Kind == store.Symlink && !isLargeObject:
			p.fail(child, errors.New("it is a symbolic link, which is never followed"))
		case !isLargeObject && archive.Is(entry.Name) && dir.CanOpenArchives():
			p.list(child, depth+1)
		}
	}
}

func (p *place) entriesOf(dir target.Site, depth int) ([]store.Entry, error) {
	if err := p.ctx.Err(); err != nil {
		return nil, err
	}
	if depth > ocfl.MaxDirectoryDepth {
		return nil, ocfl.ErrTooDeep
	}
	return ocfl.List(dir.Volume.Top, dir.Path)
}

// add notes a file, and reports whether it is named like a large object.
func (p *place) add(site target.Site) bool {
	p.hasFiles = true
	stem, _, hasExtension := strings.Cut(strings.ToLower(path.Base(site.Path)), ".")
	if len(stem) < digest.MD5.HexLen() || !digest.IsHex(stem) {
		return false
	}
	p.byDigest[stem] = append(p.byDigest[stem], &file{Site: site, isBare: !hasExtension})
	return true
}

func (p *place) fail(site target.Site, err error) {
	if p.unlisted == nil {
		p.unlisted = fmt.Errorf("%s could not be searched: %w", site.Shown, err)
	}
}
