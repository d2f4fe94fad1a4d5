package copies

import (
	"crypto/sha256"
	"io"
	"slices"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// ReadExtensions hashes the files in some extension directories of a tree. Call it after [State.NoteError].
// It returns the files that it could not read.
//
// It leaves out a file that an inventory or the extension lists with a digest, since that list is compared.
func (s *State) ReadExtensions(dir store.Dir, directories []*ocfl.Node) (failures []ocfl.Failure) {
	for _, extension := range directories {
		if s.files.hasErrorWithin(extension.Path) {
			s.Uncomparable = append(s.Uncomparable, extension.Path)
			continue
		}
		for node := range extension.Descendants() {
			if !node.IsFile() || node.ContentFile != nil {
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
