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
	// typeContinued is the rest of a file that began in the previous volume.
	typeContinued = 'M'
)

var (
	errHeader   = fmt.Errorf("%w: the archive has a broken header, or is not a tar file", store.ErrDamaged)
	errTrailing = fmt.Errorf("%w: the archive holds more data after its end mark", store.ErrDamaged)
	errVolume   = errors.New("the archive is a later volume of a split tar; unpack all the volumes with tar -xM")
	errType     = errors.New("this entry has a type that is not known, so it was not read")
	errLongMap  = fmt.Errorf("%w: a header of the archive, such as the map of a sparse file, is larger than 1 MiB",
		store.ErrLimit)
)

// scanTar reads the headers and steps over the content.
func scanTar(ctx context.Context, from *Reader) (*index, error) {
	at := &cursor{file: &window{file: from}}
	reader := tar.NewReader(at)
	found := &index{}
	links := map[int]string{} // the targets of hard links, by their place in found
	var sparse *Entry
	for ctx.Err() == nil {
		at.watchForHeader()
		header, err := reader.Next()
		if sparse != nil { // only the place of the next header tells its packed size
			sparse.packed, sparse = at.header-sparse.offset, nil
		}
		if err != nil && !errors.Is(err, tar.ErrInsecurePath) {
			found.resolve(links)
			return found, endOfTar(at, from.size, err)
		}
		if header.Typeflag == typeContinued || header.PAXRecords["GNU.volume.filename"] != "" {
			return nil, errVolume
		}
		if header.Typeflag == tar.TypeXGlobalHeader || header.Typeflag == typeLabel {
			continue
		}
		name := slashed(header.Name, false)
		kind, known := tarKind(name, header.Typeflag)
		if !known {
			found.problems = append(found.problems, Problem{name, errType})
			continue
		}
		e := Entry{offset: at.offset, packed: header.Size, size: header.Size, modified: header.ModTime.Unix()}
		if !found.add(name, kind, e) {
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

func tarKind(name string, flag byte) (kind store.Kind, known bool) {
	switch flag {
	case tar.TypeDir, typeDumpDir:
		return store.Directory, true
	case tar.TypeSymlink:
		return store.Symlink, true
	case tar.TypeReg, tar.TypeCont, tar.TypeGNUSparse, tar.TypeLink:
		if strings.HasSuffix(name, "/") {
			return store.Directory, true
		}
		return store.Regular, true
	}
	return store.Special, flag == tar.TypeChar || flag == tar.TypeBlock || flag == tar.TypeFifo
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
func fillHoles(span io.ReadCloser) (io.ReadCloser, error) {
	reader := tar.NewReader(span)
	if _, err := reader.Next(); err != nil && !errors.Is(err, tar.ErrInsecurePath) {
		span.Close()
		return nil, err
	}
	return struct {
		io.Reader
		io.Closer
	}{reader, span}, nil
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
			item.Value = Entry{packing: tarDangling, hardLinked: true}
			if place := places[target]; place != unseen && x.items[place].Kind != store.Directory {
				x.items[place].Value.hardLinked = true
				item.Kind, item.Value = x.items[place].Kind, x.items[place].Value
			}
		}
		if _, named := places[item.Path]; named {
			places[item.Path] = i
		}
	}
	x.items = slices.DeleteFunc(x.items, func(item tree.Item[Entry]) bool { return item.Path == "" })
}
