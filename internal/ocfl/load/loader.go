package load

import (
	"cmp"
	"context"
	"log/slog"
	"runtime"

	"github.com/ocfl-lint/ocfl-lint/internal/debuglog"
	"github.com/ocfl-lint/ocfl-lint/internal/definition"
	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/ext"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
)

// Loader has what all loading in a run shares. It is safe for concurrent use.
type Loader struct {
	ctx        context.Context
	log        *slog.Logger
	pool       *digest.Pool
	extensions ext.Table
	// large has a slot for each object that is parsing a large file. There are few slots,
	// so that memory follows the largest object and not the number of jobs.
	large chan struct{}
}

// New returns a loader that fails every read once ctx has ended.
func New(ctx context.Context, pool *digest.Pool, settings ext.Settings) *Loader {
	large := make(chan struct{}, max(runtime.GOMAXPROCS(0), 2))
	return &Loader{ctx: ctx, log: debuglog.From(ctx), pool: pool, extensions: ext.NewTable(settings), large: large}
}

// LoneInventory loads the one file that source lists. It is not Usable if it cannot be read.
func (l *Loader) LoneInventory(source ocfl.Source) (*ocfl.Inventory, *ocfl.Tree) {
	var tree ocfl.Tree
	r := l.newReader(source, &tree)
	inv := &ocfl.Inventory{Document: tree.Top.Document(source.Entries[0].Name)}
	if raw, ok := r.ReadFile(inv.Node, ocfl.MaxInventorySize); ok {
		inv = r.parseInventory(inv.Document, raw, nil)
	}
	inv.Spec = cmp.Or(inv.TypeSpec(), ocfl.Latest)
	return inv, &tree
}

// Definition loads the one file that source lists. It returns nil if that file cannot be read.
func (l *Loader) Definition(source ocfl.Source) (*ocfl.Definition, *ocfl.Tree) {
	var tree ocfl.Tree
	r := l.newReader(source, &tree)
	node := &tree.Top.Children()[0]
	raw, ok := r.ReadFile(node, definition.MaxSize)
	if !ok {
		return nil, &tree
	}
	file := ocfl.Document{Path: node.Path, Node: node, Doc: jsondoc.New(raw)}
	return &ocfl.Definition{Document: file, Definition: definition.Parse(file.Doc.Text)}, &tree
}
