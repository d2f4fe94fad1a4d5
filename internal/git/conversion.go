package git

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path"
	"slices"
	"strings"
)

const (
	attributesFile = ".gitattributes"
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
	// Our own global attributes protect nobody else's clone.
	args := []string{"-c", "core.attributesFile=" + os.DevNull, "check-attr", "--stdin", "-z"}
	if staged {
		args = append(args, "--cached")
	}
	var c Conversion
	usesLFS := false
	err := r.groups(files, 3*len(attributeNames), func(answers []string) {
		a := readAttributes(answers)
		usesLFS = usesLFS || a.filter == "lfs"
		if attribute, safe := a.judge(); !safe {
			// A file that git does convert makes the better example.
			if c.Files = append(c.Files, answers[0]); c.Attribute == "" && attribute != "" {
				last := len(c.Files) - 1
				c.Attribute, c.Files[0], c.Files[last] = attribute, c.Files[last], c.Files[0]
			}
		}
	}, append(args, attributeNames...)...)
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

var attributeNames = []string{"text", "crlf", "eol", "filter", "ident", "working-tree-encoding"}

// attributes hold "set", "unset", "unspecified" or a value.
type attributes struct{ text, crlf, eol, filter, ident, encoding string }

// readAttributes takes a path, a name and a value for each of attributeNames.
func readAttributes(answers []string) attributes {
	return attributes{answers[2], answers[5], answers[8], answers[11], answers[14], answers[17]}
}

// judge returns the attribute that converts a file, if any, and whether the file
// is safe from every machine's settings.
func (a attributes) judge() (attribute string, safe bool) {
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

// advise finds the place where a line has the last word on the store's files.
func (r *Repo) advise(c *Conversion, dir string, usesLFS bool) {
	home := ""
	for _, above := range r.attributeDirs(c.Files[0]) {
		file := join(above, attributesFile)
		usesLFS = usesLFS || r.mentions(file, "filter=lfs")
		if within(dir, above) {
			home = above
		} else if c.Attribute != "" && r.mentions(file, strings.SplitN(c.Attribute, "=", 2)[0]) {
			c.Overrider = file
		}
	}
	c.AddTo = join(home, attributesFile)
	topIsObject := dir == "" && r.InWorkTree("inventory.json") // which may hold no other file
	if c.Overrider != "" || topIsObject {
		home, c.AddTo = "", LocalAttributes
	}
	protection := " -text -filter -ident -working-tree-encoding"
	if usesLFS {
		protection = " -text -ident -working-tree-encoding"
	}
	c.Line = pattern(beneath(home, dir)) + protection
}

// attributeDirs returns the directories above a file that have attributes, top first.
func (r *Repo) attributeDirs(file string) []string {
	var dirs []string
	for dir := file; dir != ""; {
		dir, _ = path.Split(dir)
		if dir = strings.TrimSuffix(dir, "/"); r.InWorkTree(join(dir, attributesFile)) {
			dirs = append(dirs, dir)
		}
	}
	slices.Reverse(dirs)
	return dirs
}

// mentions serves only advice, so a file that cannot be read mentions nothing.
func (r *Repo) mentions(name, word string) bool {
	file, err := r.workTree.Open(name)
	if err != nil {
		return false
	}
	defer file.Close()
	data, _ := io.ReadAll(io.LimitReader(file, 1<<20))
	return bytes.Contains(data, []byte(word))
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
