// Package ocfl loads storage roots, objects and extensions as they are found on
// storage. Loading is lenient: the model says what is absent, of the wrong type
// or unreadable, and judges nothing.
//
// Paths in the model are relative to the directory that was loaded.
package ocfl

import (
	"context"
	"fmt"
	"runtime"

	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/dans"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// The limits of what is loaded. Input past one is a Failure with store.ErrLimit.
const (
	MaxInventorySize = 1 << 30
	// MaxDocumentSize holds for every other file that is parsed.
	MaxDocumentSize = 32 << 20
	// MaxDirectoryDepth holds within an object, and within a root's hierarchy.
	MaxDirectoryDepth = 256
)

// Loader holds what all loading in a run shares. It is safe for concurrent use.
type Loader struct {
	Settings
	ctx  context.Context
	pool *digest.Pool
	// large admits a few objects with large files to parse at a time, so that memory
	// follows the largest object and not the number of jobs.
	large chan struct{}
}

// Settings say how much to load, and how to read it.
type Settings struct {
	// NoFixity leaves content files unread.
	NoFixity bool
	DANS     dans.Settings
}

// NewLoader returns a loader that fails every read once ctx has ended.
func NewLoader(ctx context.Context, pool *digest.Pool, settings Settings) *Loader {
	return &Loader{Settings: settings, ctx: ctx, pool: pool, large: make(chan struct{}, max(runtime.GOMAXPROCS(0), 2))}
}

// Errors of a Failure, besides those of package store.
var (
	ErrTooDeep    = store.Because(store.ErrLimit, fmt.Sprintf("it lies more than %d directories deep", MaxDirectoryDepth))
	ErrLFSPointer = store.Because(store.ErrOffline, "it is a Git LFS pointer, not the file itself")
)
