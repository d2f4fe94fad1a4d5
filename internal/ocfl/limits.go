package ocfl

import (
	"fmt"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// The limits of what is loaded. Input past a limit is a Failure with store.ErrLimit.
const (
	MaxInventorySize = 1 << 30
	// MaxDocumentSize applies to every other file that is parsed.
	MaxDocumentSize = 32 << 20
	// MaxDirectoryDepth applies within an object, and within a root's hierarchy.
	MaxDirectoryDepth = 256
)

// LargeInventory is the size from which an object is worth more than one goroutine.
const LargeInventory = 1 << 20

// Errors of a Failure, besides those of package store.
var (
	ErrTooDeep = store.Because(store.ErrLimit,
		fmt.Sprintf("it lies more than %d directories deep", MaxDirectoryDepth))
	ErrLFSPointer = store.Because(store.ErrOffline, "it is a Git LFS pointer, not the file itself")
)
