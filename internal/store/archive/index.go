package archive

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/store/tree"
)

var (
	errOutside   = errors.New("the name of this entry leads out of the archive, so it was not read")
	errUnnamed   = errors.New("this entry has no name, so it was not read")
	errDuplicate = errors.New("the archive holds this name more than once, and only the last entry was read")
	errClash     = errors.New("the archive holds this name as a file and as a directory, and the file was not read")
	errLongName  = fmt.Errorf("%w: the name of this entry is longer than %d bytes", store.ErrLimit, maxName)
)

// index collects the entries of an archive, in the archive's order.
type index struct {
	items    []tree.Item[Entry]
	problems []Problem
}

// add stores an entry under its clean name, and reports whether it was kept.
func (x *index) add(name string, kind store.Kind, e Entry) bool {
	if len(name) > maxName {
		x.problems = append(x.problems, Problem{name[:100] + "…", errLongName})
		return false
	}
	path, inside := clean(name)
	switch top, _, _ := strings.Cut(path, "/"); {
	case !inside:
		x.problems = append(x.problems, Problem{name, errOutside})
	case path == "" && kind != store.Directory:
		x.problems = append(x.problems, Problem{name, errUnnamed})
	case path != "" && top != "__MACOSX": // deeper down, that name is content
		x.items = append(x.items, tree.Item[Entry]{Path: path, Kind: kind, Value: e})
		return true
	}
	return false
}

func (x *index) build() (*tree.Tree[Entry], []Problem) {
	built, conflicts := tree.Build(x.items)
	for _, conflict := range conflicts {
		problem := Problem{conflict.Item.Path, errClash}
		if errors.Is(conflict.Err, tree.ErrDuplicate) {
			problem.Err = errDuplicate
		}
		x.problems = append(x.problems, problem)
	}
	slices.SortStableFunc(x.problems, func(a, b Problem) int { return cmp.Compare(a.Name, b.Name) })
	return built, slices.Compact(x.problems)
}

// clean turns the name of an entry into a path from the top of the archive.
func clean(name string) (path string, inside bool) {
	if strings.Trim(name, "/") == "" { // Dropbox writes an entry "/" for the top
		return "", true
	}
	if strings.HasPrefix(name, "/") || hasDrive(name) {
		return "", false
	}
	if name = strings.TrimPrefix(name, "./"); fs.ValidPath(name) && name != "." {
		return name, true
	}
	elements := strings.Split(name, "/")
	if slices.Contains(elements, "..") {
		return "", false
	}
	return strings.Join(slices.DeleteFunc(elements, func(e string) bool { return e == "" || e == "." }), "/"), true
}

func hasDrive(name string) bool {
	return len(name) > 2 && name[1:3] == ":/" && 'a' <= name[0]|0x20 && name[0]|0x20 <= 'z'
}

// slashed turns the separators of Windows into slashes. Elsewhere a backslash is legal in a name.
// So it stays in a name that has slashes too, unless the archive is known to use it as a separator.
func slashed(name string, isSeparator bool) string {
	if !isSeparator && strings.Contains(strings.TrimSuffix(name, "/"), "/") {
		return name
	}
	return strings.ReplaceAll(name, `\`, "/")
}
