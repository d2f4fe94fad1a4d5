package load

import (
	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// ReadJSON returns a parsed file, and its bytes exactly as they are stored.
func (r *Reader) ReadJSON(dir *ocfl.Node, name string) (ocfl.Document, []byte) {
	file := dir.Document(name)
	raw, ok := r.ReadFile(file.Node, ocfl.MaxDocumentSize)
	if ok {
		file.Doc = jsondoc.Parse(raw)
		r.failIfExcessive(file)
	}
	return file, raw
}

// LimitForSchema refuses a document that is too complex to be validated against a JSON Schema.
func (r *Reader) LimitForSchema(file ocfl.Document) {
	if file.Value() != nil {
		file.Doc.LimitForSchema()
		r.failIfExcessive(file)
	}
}

func (r *Reader) parseInventory(file ocfl.Document, raw []byte, base *ocfl.Inventory) *ocfl.Inventory {
	inv := ocfl.ParseInventory(file, raw, base)
	r.failIfExcessive(inv.Document)
	return inv
}

// failIfExcessive records a document that passed one of the parser's limits.
func (r *Reader) failIfExcessive(file ocfl.Document) {
	if file.Doc.Excess != "" {
		r.Fail(file.Node, store.Because(store.ErrLimit, "its JSON "+file.Doc.Excess))
	}
}

func (r *Reader) readDeclarations(prefix string) []ocfl.Declaration {
	var declarations []ocfl.Declaration
	for node := range r.Top().Entries() {
		declaration, found := ocfl.DeclarationAt(node, prefix)
		if !found {
			continue
		}
		if declaration.Spec != "" {
			declaration.ShortFile = r.ReadShort(node)
		}
		declarations = append(declarations, declaration)
	}
	return declarations
}

// ReadSidecar reads the sidecar of the file of that name. It prefers the wanted algorithm, and then the strongest.
func (r *Reader) ReadSidecar(dir *ocfl.Node, name string, wanted digest.Algorithm) ocfl.Sidecar {
	var found *ocfl.Node
	var algorithm digest.Algorithm
	for node := range dir.Entries() {
		a := ocfl.SidecarAlgorithm(node.Name(), name)
		if a.IsHash() && !node.IsDir() && (found == nil || a == wanted || a < algorithm && algorithm != wanted) {
			found, algorithm = node, a
		}
	}
	return ocfl.ParseSidecar(r.ReadShort(found), algorithm)
}

// newSidecarCheck reads the sidecar of a file in dir. It does not hash the file.
func (r *Reader) newSidecarCheck(dir, file *ocfl.Node, wanted digest.Algorithm) ocfl.SidecarCheck {
	if !wanted.IsHash() {
		wanted = digest.Unknown
	}
	return ocfl.SidecarCheck{File: file, Wanted: wanted, Sidecar: r.ReadSidecar(dir, file.Name(), wanted)}
}

// CheckSidecar hashes a file's bytes, and completes the check with the result.
func (r *Reader) CheckSidecar(check *ocfl.SidecarCheck, raw []byte) {
	check.Start(r.loader.pool, raw)
	check.Wait()
}
