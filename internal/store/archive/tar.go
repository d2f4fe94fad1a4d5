package archive

import (
	"archive/tar"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/store/tree"
)

// Types of entry that GNU tar writes and archive/tar has no name for.
const (
	typeDumpDir = 'D'
	typeLabel   = 'V'
)

var (
	errHeader   = fmt.Errorf("%w: the archive has a broken header, or is not a tar file", store.ErrDamaged)
	errTrailing = fmt.Errorf("%w: the archive holds more data after its end mark", store.ErrDamaged)
)

// scanTar reads the headers and steps over the content.
func scanTar(ctx context.Context, from *source) (*index, error) {
	at := &cursor{file: &window{file: from.file}}
	reader := tar.NewReader(at)
	found := &index{}
	links := map[int]string{} // the targets of hard links, by their place in found
	var sparse *entry
	for ctx.Err() == nil {
		at.watchForHeader()
		header, err := reader.Next()
		if sparse != nil { // only the place of the next header tells its packed size
			sparse.packed, sparse = at.header-sparse.offset, nil
		}
		if err != nil && !errors.Is(err, tar.ErrInsecurePath) {
			found.resolve(links)
			return found, endOfTar(at, err)
		}
		if header.Typeflag == tar.TypeXGlobalHeader || header.Typeflag == typeLabel {
			continue
		}
		name := slashed(header.Name, false)
		if !found.add(name, tarKind(name, header.Typeflag), entry{offset: at.offset, packed: header.Size, size: header.Size}) {
			continue
		}
		last := len(found.items) - 1
		if header.Typeflag == tar.TypeLink {
			links[last], _ = clean(slashed(header.Linkname, false))
		} else if isSparse(header) {
			sparse = &found.items[last].Value
			sparse.offset, sparse.packing = at.header, tarSparse
		}
	}
	return nil, ctx.Err()
}

// endOfTar says whether the scan ended at the true end. To archive/tar, a file
// that is cut between entries is whole, and so is one with a stretch of zeros
// in place of a header.
func endOfTar(at *cursor, err error) error {
	switch {
	case isReadError(err):
		return err
	case at.exhausted:
		return errTruncated
	case !errors.Is(err, io.EOF):
		return errHeader
	}
	return onlyPadding(at)
}

func onlyPadding(rest io.Reader) error {
	buffer := make([]byte, 32<<10)
	for {
		n, err := rest.Read(buffer)
		if slices.ContainsFunc(buffer[:n], func(b byte) bool { return b != 0 }) {
			return errTrailing
		}
		if err == io.EOF {
			return nil
		}
		if err != nil {
			return err
		}
	}
}

func tarKind(name string, flag byte) store.Kind {
	switch flag {
	case tar.TypeDir, typeDumpDir:
		return store.Directory
	case tar.TypeSymlink:
		return store.Symlink
	case tar.TypeReg, tar.TypeCont, tar.TypeGNUSparse, tar.TypeLink:
		if strings.HasSuffix(name, "/") {
			return store.Directory
		}
		return store.Regular
	}
	return store.Special
}

func isSparse(header *tar.Header) bool {
	for key := range header.PAXRecords {
		if strings.HasPrefix(key, "GNU.sparse.") {
			return true
		}
	}
	return header.Typeflag == tar.TypeGNUSparse
}

// fillHoles reads a sparse file from a span that starts at its header.
func fillHoles(span io.Reader) (io.Reader, error) {
	reader := tar.NewReader(span)
	if _, err := reader.Next(); err != nil && !errors.Is(err, tar.ErrInsecurePath) {
		return nil, err
	}
	return reader, nil
}

// resolve gives each hard link the bytes of the earlier entry that it names.
func (x *index) resolve(links map[int]string) {
	const unseen = -1
	places := make(map[string]int, len(links))
	for _, target := range links {
		places[target] = unseen
	}
	for i := range x.items {
		item := &x.items[i]
		if target, isLink := links[i]; isLink && target == item.Path && places[target] != unseen {
			item.Path = "" // GNU tar's way to say that it was given a name twice
			continue
		}
		if target, isLink := links[i]; isLink {
			item.Value = entry{packing: tarDangling, hardLinked: true}
			if place := places[target]; place != unseen && x.items[place].Kind != store.Directory {
				x.items[place].Value.hardLinked = true
				item.Kind, item.Value = x.items[place].Kind, x.items[place].Value
			}
		}
		if _, named := places[item.Path]; named {
			places[item.Path] = i
		}
	}
	x.items = slices.DeleteFunc(x.items, func(item tree.Item[entry]) bool { return item.Path == "" })
}
