package bagit

import (
	"path"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/ocfl-lint/ocfl-lint/internal/slash"
)

// Listing is a path in a manifest or in fetch.txt.
type Listing struct {
	// Path is decoded, and relative to the bag's base directory.
	Path string
	// Offset is that of the line.
	Offset int
	// File is an index in the bag's Paths, or Absent.
	File int
}

// Absent is the index of a file that the bag does not have.
const Absent = -1

// IsPayload reports whether a path lies in the payload directory.
func IsPayload(path string) bool { return strings.HasPrefix(path, PayloadPrefix) }

var (
	leavesBag      = form{kind: "outside", message: "lists %s, which leads out of the bag"}
	outsidePayload = form{kind: "not-payload", message: "lists %s, which is not in the payload directory data/"}
	insidePayload  = form{kind: "payload", message: "lists the payload file %s, but may list only tag files"}
	listsDirectory = form{kind: "directory", message: "lists the directory %s, but may list only files"}
	backslashes    = form{
		kind: "backslash", message: "has backslashes in the path %s",
		hint: "BagIt separates names with a slash, also on Windows",
	}
	untidyPath = form{
		"untidy", `has "./", "../" or a doubled slash in the path %s`, "some BagIt tools will not find that file", true,
	}
	barePercent = form{
		"percent", "has a percent sign that is not encoded in the path %s", "BagIt 1.0 writes it as %25", true,
	}
	otherNormalization = form{
		"normalization", "lists %s in another Unicode normalization form (NFC or NFD) than the file's name has",
		"some BagIt tools will not find that file", true,
	}

	// BagIt 0.97 encodes only line endings, and 1.0 the percent sign too (RFC 8493, section 2.1.3).
	decodeEndings = strings.NewReplacer("%0A", "\n", "%0a", "\n", "%0D", "\r", "%0d", "\r")
	decodeAll     = strings.NewReplacer("%0A", "\n", "%0a", "\n", "%0D", "\r", "%0d", "\r", "%25", "%")
)

// pathReader links the paths in one tag file to the files of the bag.
type pathReader struct {
	bag  *Bag
	file *TagFile
	// payload is true if the tag file lists payload files, and false if it lists tag files.
	payload bool
	// next is the file after the one that was found last. Most manifests are sorted.
	next int
}

// read returns false for a path that may not be listed there.
func (r *pathReader) read(written string, offset int) (Listing, bool) {
	if IsPayload(written) == r.payload && strings.IndexByte(written, '%') < 0 {
		if file := r.find(written); file != Absent {
			return Listing{Path: written, Offset: offset, File: file}, true
		}
	}
	tidy, allowed := r.tidy(written, offset)
	if !allowed {
		return Listing{}, false
	}
	listing := Listing{Path: r.decode(tidy, offset), Offset: offset}
	if listing.File = r.find(listing.Path); listing.File == Absent {
		if listing.File = r.bag.findNormalized(listing.Path); listing.File != Absent {
			r.file.flaw(otherNormalization, offset, written)
		}
	}
	return listing, true
}

func (r *pathReader) find(path string) int {
	file := r.next
	if file >= len(r.bag.Paths) || r.bag.Paths[file] != path {
		if file = r.bag.Find(path); file == Absent {
			return Absent
		}
	}
	r.next = file + 1
	return file
}

func (r *pathReader) tidy(written string, offset int) (tidy string, allowed bool) {
	meant := written
	if slashed := strings.ReplaceAll(written, `\`, "/"); slashed != written && r.find(written) == Absent &&
		(strings.HasPrefix(written, `data\`) || r.find(slashed) != Absent) {
		meant = slashed
	}
	tidy = path.Clean(meant)
	switch {
	case leaves(tidy):
		r.file.flaw(leavesBag, offset, written)
	case strings.HasSuffix(meant, "/") || tidy == ".":
		r.file.flaw(listsDirectory, offset, written)
	case r.payload && !IsPayload(tidy):
		r.file.flaw(outsidePayload, offset, written)
		// If the writer left out "data/", the file is not unlisted as well.
		r.file.Partial = r.file.Partial || r.find(PayloadPrefix+tidy) != Absent
	case !r.payload && IsPayload(tidy):
		r.file.flaw(insidePayload, offset, written)
	default:
		if meant != written {
			r.file.flaw(backslashes, offset, written)
		} else if tidy != written {
			r.file.flaw(untidyPath, offset, written)
		}
		return tidy, true
	}
	return "", false
}

// leaves reports whether a clean path leads out of the bag on Unix or on Windows (RFC 8493, section 5.1).
func leaves(clean string) bool {
	first, _, isNested := strings.Cut(strings.ReplaceAll(clean, `\`, "/"), "/")
	isDrive := len(first) == 2 && first[1] == ':'
	isVariable := len(first) > 2 && first[0] == '%' && first[len(first)-1] == '%'
	return clean != "." && !slash.LeadsDown(clean) || first == "" || first == ".." ||
		isNested && (isDrive || isVariable || first[0] == '~')
}

// decode undoes percent-encoding. Many writers leave a percent sign as it is, so a
// path is taken as written if only that names a file.
func (r *pathReader) decode(written string, offset int) string {
	version := r.bag.Declaration.Version
	if version.before(V097) || !strings.Contains(written, "%") {
		return written
	}
	decoded := decodeEndings.Replace(written)
	if version == V10 || !version.Known() {
		decoded = decodeAll.Replace(written)
	}
	if r.find(decoded) == Absent && r.find(written) != Absent {
		decoded = written
	}
	// Each code that was decoded has made the path two bytes shorter.
	if version == V10 && strings.Count(written, "%") > (len(written)-len(decoded))/2 {
		r.file.flaw(barePercent, offset, written)
	}
	return decoded
}

// Find returns the index of a path in Paths, or Absent.
func (b *Bag) Find(path string) int {
	if file, found := slices.BinarySearch(b.Paths, path); found {
		return file
	}
	return Absent
}

// findNormalized finds a file whose name differs only in Unicode normalization (RFC 8493, section 6.1.1.3).
func (b *Bag) findNormalized(path string) int {
	composed := norm.NFC.String(path)
	if file := b.Find(composed); file != Absent {
		return file
	}
	if b.decomposed == nil {
		b.decomposed = map[string]int{}
		for file, name := range b.Paths {
			if !norm.NFC.IsNormalString(name) {
				b.decomposed[norm.NFC.String(name)] = file
			}
		}
	}
	if file, found := b.decomposed[composed]; found {
		return file
	}
	return Absent
}
