package git

import (
	"fmt"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

const (
	// AttributesFile is the name of the files that say what git converts.
	AttributesFile = ".gitattributes"
	// LocalAttributes wins over every .gitattributes, but is not cloned.
	LocalAttributes = ".git/info/attributes"
)

// Conversion says that git changes, or may change, the bytes of a store's files.
type Conversion struct {
	// Files are those concerned.
	Files []string
	// Attribute is what makes git convert the first of them, such as "text=auto"
	// or "ident". It is "" if nothing does, but nothing forbids it either: each
	// machine's core.autocrlf then decides, and AutoCRLF is this one's, if it is on.
	Attribute string
	AutoCRLF  string

	// Line protects the store when it is put at the end of the file AddTo.
	Line  string
	AddTo string
	// Overrider is a .gitattributes inside the store that would win over Line
	// in any other, so that AddTo has to be [LocalAttributes].
	Overrider string
}

// Conversion looks at some files of the store in dir, and returns nil if git
// leaves them alone on every machine. With staged, the attributes that count are
// those of the index and not those of the work tree.
func (r *Repo) Conversion(dir string, files []string, staged bool) (*Conversion, error) {
	if len(files) == 0 {
		return nil, nil
	}
	git, args, err := r.attributeQuery(files, staged)
	if err != nil {
		return nil, err
	}
	var c Conversion
	usesLFS := false
	err = git.groups(files, 3*len(attributeNames), func(answers []string) {
		a := readAttributes(answers)
		usesLFS = usesLFS || a.filter == "lfs"
		if attribute, safe := a.conversion(); !safe {
			// A file that git does convert makes the better example.
			if c.Files = append(c.Files, answers[0]); c.Attribute == "" && attribute != "" {
				last := len(c.Files) - 1
				c.Attribute, c.Files[0], c.Files[last] = attribute, c.Files[last], c.Files[0]
			}
		}
	}, args...)
	if len(c.Files) == 0 || err != nil {
		return nil, err
	}
	if c.AutoCRLF, err = r.autoCRLF(); err != nil {
		return nil, err
	}
	workTree, err := r.WorkTree()
	if err != nil {
		return nil, err
	}
	defer workTree.Close()
	c.advise(workTree, dir, usesLFS)
	return &c, nil
}

// autoCRLF returns "true", "input", or "" if core.autocrlf is off.
func (r *Repo) autoCRLF() (string, error) {
	value, isSet, err := r.answer("config", "core.autocrlf")
	if strings.EqualFold(value, "input") {
		return "input", nil
	}
	if isSet { // git knows the many spellings of true
		value, _, err = r.answer("config", "--bool", "core.autocrlf")
	}
	if value != "true" {
		return "", err
	}
	return value, nil
}

// advise chooses the line that protects the store, and a file in which no other line overrides it.
func (c *Conversion) advise(workTree store.Dir, dir string, usesLFS bool) {
	attributesDir := ""
	for _, above := range slash.Ancestors(c.Files[0]) {
		file := slash.Join(above, AttributesFile)
		text, _ := readAttributesFile(workTree, file) // this is only advice, so an unreadable file counts as empty
		if text == "" {
			continue
		}
		usesLFS = usesLFS || strings.Contains(text, "filter=lfs")
		if slash.Within(above, dir) {
			attributesDir = above
		} else if c.Attribute != "" && strings.Contains(text, strings.SplitN(c.Attribute, "=", 2)[0]) {
			c.Overrider = file
		}
	}
	c.AddTo = slash.Join(attributesDir, AttributesFile)
	_, err := workTree.Stat("inventory.json")
	topIsObject := dir == "" && err == nil // an object may not hold a .gitattributes
	if c.Overrider != "" || topIsObject {
		attributesDir, c.AddTo = "", LocalAttributes
	}
	protection := " -text -filter -ident -working-tree-encoding"
	if usesLFS {
		protection = " -text -ident -working-tree-encoding"
	}
	c.Line = pattern(slash.Rel(attributesDir, dir)) + protection
}

var globEscaper = strings.NewReplacer(`\`, `\\`, `*`, `\*`, `?`, `\?`, `[`, `\[`)

// pattern matches all beneath dir, in the syntax of .gitattributes.
func pattern(dir string) string {
	if dir == "" {
		return "*"
	}
	glob := globEscaper.Replace(dir) + "/**"
	if strings.ContainsAny(glob[:1], `!#"`) {
		glob = "/" + glob
	}
	if !strings.ContainsFunc(glob, func(r rune) bool { return r <= ' ' }) {
		return glob
	}
	quoted := []byte{'"'}
	for _, b := range []byte(glob) {
		switch {
		case b == '"' || b == '\\':
			quoted = append(quoted, '\\', b)
		case b < ' ':
			quoted = fmt.Appendf(quoted, `\%03o`, b)
		default:
			quoted = append(quoted, b)
		}
	}
	return string(quoted) + `"`
}
