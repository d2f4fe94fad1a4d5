package ocfl

import (
	"github.com/ocfl-lint/ocfl-lint/internal/definition"
	"github.com/ocfl-lint/ocfl-lint/internal/digest"
)

// Placement says whether an extension directory is, or belongs, in a storage root or in an object.
type Placement uint8

// The placements.
const (
	// Anywhere is for a directory that is checked by itself, and for an extension that may be in both places.
	Anywhere Placement = iota
	InRoot
	InObject
)

// Extension is an extension directory that could be listed.
type Extension struct {
	Dir *Node
	// Name is the name of the directory.
	Name      string
	Placement Placement
	// Misplaced is true for a root's extension in an object, and the reverse. Only Config is loaded then.
	Misplaced bool
	// Parent is the directory around it. It is nil for a directory that is checked by itself.
	Parent *Node
	// Root is set if Placement is InRoot, and Object if it is InObject.
	Root   *Root
	Object *Object

	Config Document
	// Index is the extension's main JSON file, if it has one with a sidecar. SidecarCheck compares the two.
	Index        Document
	SidecarCheck SidecarCheck
	// Content has the files that Index lists with a digest. They belong in ContentDir.
	Content    ContentIndex
	ContentDir *Node
	// Data is anything more that the extension's own package has read. Only that package knows its type.
	Data any
}

// ExtensionReader reads files for an extension's package. It records what it cannot read as a Failure.
type ExtensionReader interface {
	// Top returns the directory that all paths are relative to.
	Top() *Node
	// ReadFile returns false if the file is absent, unreadable or larger than limit.
	ReadFile(file *Node, limit int64) ([]byte, bool)
	ReadShort(file *Node) ShortFile
	// ReadJSON also returns the file's bytes, exactly as they are stored.
	ReadJSON(dir *Node, name string) (Document, []byte)
	// LimitForSchema refuses a document that is too complex to be validated against a JSON Schema.
	LimitForSchema(file Document)
	// ReadSidecar reads the sidecar of the file of that name. It prefers the wanted algorithm.
	ReadSidecar(dir *Node, name string, wanted digest.Algorithm) Sidecar
	// CheckSidecar hashes a file's bytes, and completes the check with the result.
	CheckSidecar(check *SidecarCheck, raw []byte)
	// ReadIndex sets the extension's Index and SidecarCheck from the file of that name.
	ReadIndex(e *Extension, name string, wanted digest.Algorithm)
	Fail(node *Node, err error)
}

// Definition is the Markdown file that defines an extension.
type Definition struct {
	Document
	*definition.Definition
}

func extensionNamed(extensions []*Extension, name string) *Extension {
	for _, extension := range extensions {
		if extension.Name == name {
			return extension
		}
	}
	return nil
}
