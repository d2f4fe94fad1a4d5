package git

import (
	"errors"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

var attributeNames = []string{"text", "crlf", "eol", "filter", "ident", "working-tree-encoding"}

// attributes hold "set", "unset", "unspecified" or a value.
type attributes struct{ text, crlf, eol, filter, ident, encoding string }

// readAttributes takes a path, a name and a value for each of attributeNames.
func readAttributes(answers []string) attributes {
	return attributes{answers[2], answers[5], answers[8], answers[11], answers[14], answers[17]}
}

// conversion returns the attribute that converts a file, if any, and whether the file
// is safe from every machine's settings.
func (a attributes) conversion() (attribute string, safe bool) {
	name, text := "text", a.text
	if text == "unspecified" {
		name, text = "crlf", a.crlf // its older name
	}
	switch {
	case a.filter == "lfs": // git sees only the pointer
		return "", true
	case hasValue(a.filter):
		return "filter=" + a.filter, false
	case hasValue(a.encoding) && !strings.EqualFold(a.encoding, "UTF-8"):
		return "working-tree-encoding=" + a.encoding, false
	case a.ident == "set":
		return "ident", false
	case text == "unset":
		return "", true
	case text == "set":
		return name, false
	case hasValue(text):
		return name + "=" + text, false
	case hasValue(a.eol):
		return "eol=" + a.eol, false
	}
	return "", false
}

func hasValue(attribute string) bool {
	return attribute != "set" && attribute != "unset" && attribute != "unspecified"
}

// attributeQuery returns the command that gives attributeNames for the files.
func (r *Repo) attributeQuery(files []string, staged bool) (git program, args []string, err error) {
	index, err := r.Index()
	if err != nil {
		return git, nil, err
	}
	// The user's global attributes protect nobody else's clone.
	git, args = r.program, []string{"-c", "core.attributesFile=" + os.DevNull, "check-attr", "--stdin", "-z"}
	differ := func(dir string) bool { return attributesDiffer(index, r.workTree, dir) }
	switch {
	case !slices.ContainsFunc(ancestors(files), differ):
		// The work tree has the same attributes, so git need not read a large index.
		git.env = slices.Concat(git.env, []string{"GIT_INDEX_FILE=" + filepath.Join(r.commonDir, "no-such-index")})
	case staged:
		args = append(args, "--cached")
	default: // git reads from the index each file that is not on disk, as in a sparse checkout
	}
	return git, append(args, attributeNames...), nil
}

func attributesDiffer(a, b store.Dir, dir string) bool {
	inA, errA := readAttributesFile(a, slash.Join(dir, AttributesFile))
	inB, errB := readAttributesFile(b, slash.Join(dir, AttributesFile))
	return inA != inB || errA != nil || errB != nil
}

// readAttributesFile returns "" for a file that is absent.
func readAttributesFile(top store.Dir, path string) (string, error) {
	file, err := top.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return "", nil
	} else if err != nil {
		return "", err
	}
	defer file.Close()
	const largest = 16 << 20
	if file.Info().Size > largest {
		return "", store.ErrLimit
	}
	text, err := io.ReadAll(file)
	return string(text), err
}

// ancestors returns each directory above the files once, parents first.
func ancestors(files []string) []string {
	dirs := map[string]bool{"": true}
	for _, path := range files {
		for {
			if path = slash.Parent(path); dirs[path] {
				break
			}
			dirs[path] = true
		}
	}
	return slices.Sorted(maps.Keys(dirs))
}
