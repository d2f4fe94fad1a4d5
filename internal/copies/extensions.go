package copies

import (
	"crypto/sha256"
	"io"
	"path"
	"slices"
	"strings"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/cause"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// ReadExtensions hashes the files in some extension directories of a tree. Call it after the Note methods.
// It returns the files that it could not read.
func (s *State) ReadExtensions(dir store.Dir, directories []*ocfl.Node) (failures []ocfl.Failure) {
	for _, extension := range directories {
		if s.files.hasErrorWithin(extension.Path) {
			s.Uncomparable = append(s.Uncomparable, extension.Path)
			s.readLoneSidecars(dir, extension)
			continue
		}
		for node := range extension.Descendants() {
			if !node.IsFile() || s.isLeftOut(node) {
				continue
			}
			file, err := hashFile(dir, node.Path)
			if err != nil {
				failures = append(failures, ocfl.Failure{Node: node, Err: err})
				s.Uncomparable = append(s.Uncomparable, extension.Path)
				continue
			}
			if s.Extensions == nil {
				s.Extensions = map[string]File{}
			}
			s.Extensions[node.Path] = file
		}
	}
	if s.files.errorPaths[ocfl.ExtensionsName] {
		s.Uncomparable = append(s.Uncomparable, ocfl.ExtensionsName)
	}
	return failures
}

// readLoneSidecars learns what the lost files of an extension held. The check does not read their sidecars.
func (s *State) readLoneSidecars(dir store.Dir, extension *ocfl.Node) {
	const longestDigest = 128
	for node := range extension.Entries() {
		lost := fileOfSidecar(node.Path)
		if s.files.damaged[lost] == nil || !node.IsFile() || extension.Child(path.Base(lost)) != nil {
			continue
		}
		file, err := dir.Open(node.Path)
		if err != nil {
			continue // it only makes a hint more exact
		}
		start, _ := io.ReadAll(io.LimitReader(file, longestDigest))
		file.Close()
		if fields := strings.Fields(string(start)); len(fields) > 0 {
			s.files.addDamaged(lost, keyOf(lost, ocfl.LowerDigest(fields[0])))
		}
	}
}

// isLeftOut reports whether a difference in a file would say nothing new, or nothing about the store. A file that is
// listed with a digest is compared through that list. Two valid sidecars of the same file may differ in their form.
func (s *State) isLeftOut(node *ocfl.Node) bool {
	return node.ContentFile != nil || cause.OfStray(node.Path) != "" || s.files.matchesSidecar(fileOfSidecar(node.Path))
}

// CanCompare reports whether the presence and the digest of an extension file in this copy can be trusted.
func (s *State) CanCompare(path string) bool {
	return !slices.ContainsFunc(s.Uncomparable, func(dir string) bool { return slash.Within(dir, path) })
}

func hashFile(dir store.Dir, path string) (File, error) {
	file, err := dir.Open(path)
	if err != nil {
		return File{}, err
	}
	defer file.Close()
	const largestBuffer = 256 << 10
	hash, info := sha256.New(), file.Info()
	_, err = io.CopyBuffer(hash, file, make([]byte, min(info.Size+1, largestBuffer)))
	return File{Digest: [sha256.Size]byte(hash.Sum(nil)), Modified: ModifiedTime(info)}, err
}

// ModifiedTime returns when a file was written, or zero if the storage does not say.
func ModifiedTime(info store.Info) time.Time {
	if info.Modified == 0 {
		return time.Time{}
	}
	return time.Unix(info.Modified, 0)
}
