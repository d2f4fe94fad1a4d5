package git

import (
	"errors"
	"io/fs"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// onDisk is a file of the work tree, which has no id.
var onDisk = entry{mode: "100644"}

// status compares the work tree with the index.
func (r *Repo) status() ([]difference, error) {
	var differences []difference
	var nested []string
	absent := entry{mode: modeAbsent}
	err := r.records(nil, func(record string) {
		switch f := strings.SplitN(record, " ", statusFields[record[0]]); {
		case f[0] == "1" && f[1][1] == 'A': // marked with "git add -N"
			differences = append(differences, difference{path: f[8], before: absent, after: onDisk})
		case f[0] == "1" && f[1][1] != '.':
			before, after := entry{mode(f[4]), f[7]}, entry{mode: mode(f[5])}
			differences = append(differences, difference{path: f[8], before: before, after: after})
		case f[0] == "u":
			differences = append(differences, difference{path: f[10], before: onDisk, after: entry{mode: mode(f[6])}})
		case f[0] == "?" && strings.HasSuffix(f[1], "/"): // another repository
			nested = append(nested, strings.TrimSuffix(f[1], "/"))
		case f[0] == "?":
			differences = append(differences, difference{path: f[1], before: absent, after: onDisk})
		}
	}, "status", "--porcelain=v2", "-z", "--untracked-files=all", "--no-renames", "--ignore-submodules=none")
	for _, dir := range nested {
		err = errors.Join(err, r.walkWorkTree(dir, func(path string) {
			differences = append(differences, difference{path: path, before: absent, after: onDisk})
		}))
	}
	return differences, err
}

// statusFields gives the number of fields in a record, by its first byte.
var statusFields = map[byte]int{'1': 9, 'u': 11, '?': 2, '#': 2}

// FilesOnDisk returns the files beneath a directory of the work tree, whether or not git tracks them.
func (r *Repo) FilesOnDisk(dir string) (files []string, err error) {
	err = r.walkWorkTree(dir, func(path string) { files = append(files, path) })
	return files, err
}

// walkWorkTree visits each file at or beneath path, leaving out git's own.
func (r *Repo) walkWorkTree(path string, visit func(path string)) error {
	if path == "" {
		return walk(r.workTree, "", visit)
	}
	switch info, err := r.workTree.Stat(path); {
	case errors.Is(err, fs.ErrNotExist):
		return nil
	case err != nil:
		return err
	case info.Kind != store.Directory:
		visit(path)
		return nil
	}
	return walkSub(r.workTree, path, path, visit)
}

func walk(dir store.Dir, path string, visit func(path string)) error {
	entries, err := dir.List()
	if err != nil {
		return err
	}
	for _, e := range entries {
		switch {
		case e.Name == ".git":
		case e.Kind != store.Directory:
			visit(slash.Join(path, e.Name))
		default:
			if err := walkSub(dir, e.Name, slash.Join(path, e.Name), visit); err != nil {
				return err
			}
		}
	}
	return nil
}

func walkSub(parent store.Dir, name, path string, visit func(path string)) error {
	dir, err := parent.Sub(name)
	if err != nil {
		return err
	}
	defer dir.Close()
	return walk(dir, path, visit)
}
