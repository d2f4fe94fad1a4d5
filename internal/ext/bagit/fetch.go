package bagit

import (
	"iter"
	"net/url"
	"slices"
)

// Fetch is fetch.txt, which lists the payload files that are held elsewhere (RFC 8493,
// section 2.2.3). Its URLs are never followed.
type Fetch struct {
	TagFile
	// Entries has one entry for each path.
	Entries []FetchEntry

	listed map[string]bool
}

// FetchEntry is one line of fetch.txt.
type FetchEntry struct {
	Listing
	// Size is -1 if the line does not give it.
	Size int64
}

// Lists reports whether a path is in fetch.txt. It takes nil for a bag without that file.
func (f *Fetch) Lists(path string) bool { return f != nil && f.listed[path] }

var (
	notFetchEntry = form{
		kind: "line", message: "has the line %s, which is not a URL, a length and a path",
		hint: `the length is a number of bytes or "-", and a space in the URL is written %20`,
	}
	notURL = form{kind: "url", message: "gives the URL %s, which is not an absolute URI"}
)

func (f *Fetch) parse(b *Bag) {
	f.listed = map[string]bool{}
	paths := pathReader{bag: b, file: &f.TagFile, payload: true}
	for offset, line := range f.lines() {
		address, rest := cutField(line)
		length, written := cutField(rest)
		size, hasSize := parseCount(length)
		if address == "" || written == "" || !hasSize && length != "-" {
			f.flaw(notFetchEntry, offset, line)
			f.Partial = true
			continue
		}
		if !hasSize {
			size = -1
		}
		if parsed, err := url.Parse(address); err != nil || !parsed.IsAbs() {
			f.flaw(notURL, offset, address)
		}
		// The drafts say that a leading slash stands for the base directory.
		if b.Declaration.Version != V10 && written[0] == '/' && IsPayload(written[1:]) {
			written = written[1:]
		}
		if listing, allowed := paths.read(written, offset); allowed && !f.listed[listing.Path] {
			f.Entries = append(f.Entries, FetchEntry{Listing: listing, Size: size})
			f.listed[listing.Path] = true
		}
	}
}

// CompletePayload yields the payload files, and then those that only fetch.txt lists.
// The Offset of the latter is in fetch.txt.
func (b *Bag) CompletePayload() iter.Seq[Listing] {
	return func(yield func(Listing) bool) {
		first, end := b.Payload()
		for file := first; file < end; file++ {
			if !yield(Listing{Path: b.Paths[file], Offset: -1, File: file}) {
				return
			}
		}
		for _, entry := range b.HeldElsewhere() {
			if !yield(entry.Listing) {
				return
			}
		}
	}
}

// HeldElsewhere returns the entries of fetch.txt whose files are not in the bag.
func (b *Bag) HeldElsewhere() []FetchEntry {
	if b.Fetch == nil {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(b.Fetch.Entries), func(entry FetchEntry) bool { return entry.File != Absent })
}
