package copies

import (
	"hash/maphash"
	"path"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
)

// fileSummary says which files of one copy were verified, and which are damaged.
type fileSummary struct {
	// verified has the keys of the files that were read and match their digests.
	verified []fileKey
	// unverified has the keys of the content files that are there and were not read, as with --no-fixity.
	unverified []fileKey
	isSorted   bool
	// damaged has, for each missing or altered file, the keys that an intact copy of it would have.
	damaged map[string][]fileKey
	// errorPaths has the paths at which there is an error, and unreadPaths those where it says "not checked".
	errorPaths, unreadPaths map[string]bool
}

// fileKey is a hash of a file's path and of what the file should hold. It is only used for hints.
type fileKey uint64

var seed = maphash.MakeSeed()

func keyOf(path, expected string) fileKey {
	return fileKey(maphash.Comparable(seed, [2]string{path, expected}))
}

// NoteObject records which files of an object were verified, and which are damaged.
func (s *State) NoteObject(o *ocfl.Object) {
	s.files.addContent(&o.Content)
	s.NoteExtensions(o.Extensions)
	if o.Draft != nil {
		return
	}
	head := ""
	for dir := range o.AllVersionDirs() {
		s.files.addWithSidecar(dir.Join(ocfl.InventoryName), "", &dir.SidecarCheck)
		if !dir.Mutable {
			head = dir.Name()
		}
	}
	// The root inventory of a copy with other versions must not replace this one.
	s.files.addWithSidecar(ocfl.InventoryName, head, &o.SidecarCheck)
}

// NoteExtensions is [State.NoteObject] for the files of extensions.
func (s *State) NoteExtensions(extensions []*ocfl.Extension) {
	for _, extension := range extensions {
		s.files.addContent(&extension.Content)
		if extension.Index.Path != "" {
			s.files.addWithSidecar(extension.Index.Path, "", &extension.SidecarCheck)
		}
	}
}

// NoteError records that the copy has an error at a path. Unread says that the error means "not checked".
func (s *State) NoteError(at string, unread bool) {
	if s.files.errorPaths == nil {
		s.files.errorPaths, s.files.unreadPaths = map[string]bool{}, map[string]bool{}
	}
	at = strings.Clone(at)
	s.files.errorPaths[at] = true
	if unread {
		s.files.unreadPaths[at] = true
	}
}

func (f *fileSummary) addContent(index *ocfl.ContentIndex) {
	for _, file := range index.Files {
		for _, expected := range file.Expected() {
			if expected.Fixity {
				continue
			}
			switch key := keyOf(file.Path(), ocfl.LowerDigest(expected.Value)); {
			case file.Meets(&expected):
				f.verified = append(f.verified, key)
			case file.Hashed || file.Missing() || file.Problem() != nil || file.Node.IsFile() && file.Node.Unread:
				f.addDamaged(file.Path(), key)
			case file.Node.IsFile():
				f.unverified = append(f.unverified, key)
			}
		}
	}
}

func (f *fileSummary) addWithSidecar(path, expected string, sidecar *ocfl.SidecarCheck) {
	if key := keyOf(path, expected); sidecar.Matches() {
		f.verified = append(f.verified, key)
	} else {
		f.addDamaged(path, key)
	}
}

func (f *fileSummary) addDamaged(path string, key fileKey) {
	if f.damaged == nil {
		f.damaged = map[string][]fileKey{}
	}
	f.damaged[strings.Clone(path)] = append(f.damaged[path], key)
}

// wanted returns the keys of an intact copy of the file at a path, or nil if that file is not damaged.
// A sidecar is intact if it matches its file, so it has the keys of that file.
func (f *fileSummary) wanted(at string) []fileKey {
	file := strings.TrimSuffix(at, path.Ext(at))
	if keys := f.damaged[at]; keys != nil || path.Ext(file) != ".json" {
		return keys
	}
	return f.damaged[file]
}

// has reports whether a file with one of the keys was verified, and whether one is there unread.
func (f *fileSummary) has(keys []fileKey) (verified, unverified bool) {
	if !f.isSorted {
		slices.Sort(f.verified)
		slices.Sort(f.unverified)
		f.isSorted = true
	}
	for _, key := range keys {
		_, inVerified := slices.BinarySearch(f.verified, key)
		_, inUnverified := slices.BinarySearch(f.unverified, key)
		verified, unverified = verified || inVerified, unverified || inUnverified
	}
	return verified, unverified
}

func (f *fileSummary) hasErrorWithin(dir string) bool {
	for at := range f.errorPaths {
		if slash.Within(dir, at) {
			return true
		}
	}
	return false
}
