package copies

import (
	"hash/maphash"
	"path"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/digest"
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
	// sameVersion has, for a damaged inventory, the key of the one that any copy with the same history has there.
	sameVersion map[string]fileKey
	// lostVersions has the versions that lack their directory, or their entry in the root inventory.
	lostVersions map[string]bool
	// errorPaths has the paths at which there is an error, and unreadPaths those where it says "not checked".
	errorPaths, unreadPaths map[string]bool
}

// fileKey is a hash of a file's path and of what the file should hold. It is only used for hints.
type fileKey uint64

var seed = maphash.MakeSeed()

func keyOf(path, expected string) fileKey {
	return fileKey(maphash.Comparable(seed, [2]string{path, expected}))
}

// NoteObject records which files of an object were verified, and which are damaged. Call it after [State.NoteError].
func (s *State) NoteObject(o *ocfl.Object) {
	s.files.addContent(&o.Content)
	s.NoteExtensions(o.Extensions)
	if s.IsDraft = o.Draft != nil; s.IsDraft {
		return
	}
	var last *ocfl.VersionDir
	for dir := range o.AllVersionDirs() {
		if dir.Mutable { // it changes without a new version, so no history says what it should hold
			s.files.addWithSidecar(dir.Join(ocfl.InventoryName), &dir.SidecarCheck)
			continue
		}
		last = dir
		s.files.addInventory(dir.Join(ocfl.InventoryName), dir.Name(), &dir.SidecarCheck)
	}
	root := o.SidecarCheck
	root.Sidecar = *o.RootSidecar()
	// A root sidecar that fits nothing here may be that of a lost version. Then only its digest says what is intact.
	if last != nil && (root.Matches() || !root.Comparable() || last.SameAsRoot) {
		s.files.addInventory(ocfl.InventoryName, last.Name(), &root)
	} else {
		s.files.addWithSidecar(ocfl.InventoryName, &root)
	}
	s.files.addLostVersions(o)
}

// NoteExtensions is [State.NoteObject] for the files of extensions.
func (s *State) NoteExtensions(extensions []*ocfl.Extension) {
	for _, extension := range extensions {
		s.files.addContent(&extension.Content)
		index := &extension.Index
		if index.Path == "" {
			continue
		}
		s.files.addWithSidecar(index.Path, &extension.SidecarCheck)
		if index.Doc == nil || extension.SidecarCheck.Comparable() {
			continue
		}
		// Without a usable sidecar the file was not hashed, but another copy's sidecar may still prove it.
		for _, algorithm := range []digest.Algorithm{digest.SHA512, digest.SHA256} {
			s.files.addDamaged(index.Path, keyOf(index.Path, algorithm.Hex(index.Doc.Text)))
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

// anyDigest stands in a key for whatever digest the file's own sidecar states.
const anyDigest = "any"

// addWithSidecar notes a file with a sidecar. If the two differ, an intact copy must match one of them.
func (f *fileSummary) addWithSidecar(path string, c *ocfl.SidecarCheck) {
	stated := keyOf(path, ocfl.LowerDigest(c.Sidecar.Digest))
	if c.Matches() {
		f.verified = append(f.verified, stated, keyOf(path, anyDigest))
		return
	}
	f.addDamaged(path, stated)
	f.addDamaged(path, keyOf(path, c.Sums.Hex(c.Sidecar.Algorithm)))
}

// addInventory is addWithSidecar for an inventory whose head is known.
func (f *fileSummary) addInventory(path, head string, c *ocfl.SidecarCheck) {
	if f.addWithSidecar(path, c); c.Matches() {
		f.verified = append(f.verified, keyOf(path, head))
		return
	}
	if f.sameVersion == nil {
		f.sameVersion = map[string]fileKey{}
	}
	f.sameVersion[strings.Clone(path)] = keyOf(path, head)
}

func (f *fileSummary) addLostVersions(o *ocfl.Object) {
	for at := range f.errorPaths {
		name := ocfl.VersionName(at)
		if !name.Valid() || !o.Current.Usable() || o.VersionDir(name) != nil && o.Current.Version(name) != nil {
			continue
		}
		if f.lostVersions == nil {
			f.lostVersions = map[string]bool{}
		}
		f.lostVersions[at] = true
	}
}

func (f *fileSummary) addDamaged(path string, key fileKey) {
	if f.damaged == nil {
		f.damaged = map[string][]fileKey{}
	}
	path = strings.Clone(path)
	f.damaged[path] = append(f.damaged[path], key)
}

// damagedFile returns the damaged file that a fault at a path is about, or "". A sidecar stands for its file.
func (f *fileSummary) damagedFile(at string) string {
	if f.damaged[at] != nil {
		return at
	}
	if file := fileOfSidecar(at); f.damaged[file] != nil {
		return file
	}
	return ""
}

// fileOfSidecar returns "" if the path is not that of a sidecar.
func fileOfSidecar(at string) string {
	file := strings.TrimSuffix(at, path.Ext(at))
	if path.Ext(file) != ".json" || !ocfl.SidecarAlgorithm(at, file).IsHash() {
		return ""
	}
	return file
}

// matchesSidecar reports whether the file at a path matches a sidecar of its own.
func (f *fileSummary) matchesSidecar(at string) bool {
	verified, _ := f.has(keyOf(at, anyDigest))
	return verified
}

// has reports whether a file with one of the keys was verified, and whether one is there unread.
func (f *fileSummary) has(keys ...fileKey) (verified, unverified bool) {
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
