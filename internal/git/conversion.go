package git

import (
	"fmt"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/slash"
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
		if attribute, safe := a.judge(); !safe {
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
	if c.AutoCRLF, _, err = r.answer("config", "--type=bool-or-str", "core.autocrlf"); err != nil {
		return nil, err
	}
	if c.AutoCRLF == "false" {
		c.AutoCRLF = ""
	}
	r.advise(&c, dir, usesLFS)
	return &c, nil
}

// advise finds the place where a line has the last word on the store's files.
func (r *Repo) advise(c *Conversion, dir string, usesLFS bool) {
	home := ""
	for _, above := range slash.Ancestors(c.Files[0]) {
		file := slash.Join(above, AttributesFile)
		if !r.InWorkTree(file) {
			continue
		}
		usesLFS = usesLFS || r.mentions(file, "filter=lfs")
		if slash.Within(above, dir) {
			home = above
		} else if c.Attribute != "" && r.mentions(file, strings.SplitN(c.Attribute, "=", 2)[0]) {
			c.Overrider = file
		}
	}
	c.AddTo = slash.Join(home, AttributesFile)
	topIsObject := dir == "" && r.InWorkTree("inventory.json") // which may hold no other file
	if c.Overrider != "" || topIsObject {
		home, c.AddTo = "", LocalAttributes
	}
	protection := " -text -filter -ident -working-tree-encoding"
	if usesLFS {
		protection = " -text -ident -working-tree-encoding"
	}
	c.Line = pattern(slash.Rel(home, dir)) + protection
}

// mentions serves only advice, so a file that cannot be read mentions nothing.
func (r *Repo) mentions(name, word string) bool {
	text, _ := readAttributesFile(r.workTree, name)
	return strings.Contains(text, word)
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
