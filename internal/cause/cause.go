// Package cause works out why bytes or names are not what was expected. It
// states a cause only if the bytes prove it. Only files that failed a check are examined.
package cause

import (
	"github.com/ocfl-lint/ocfl-lint/internal/digest"
)

// Cause is a change that, when undone, gives the expected bytes.
type Cause uint8

// The causes. The zero value means that none was proved.
const (
	None Cause = iota
	Emptied
	NewlineAdded
	NewlineRemoved
	MarkAdded
	MarkRemoved
	ToCRLF
	ToLF
)

const (
	stopGit      = "git does that on checkout or commit unless .gitattributes marks the store -text"
	editorOrHook = "an editor or a hook such as end-of-file-fixer does that"
)

var causes = [...]struct{ name, hint string }{
	None:         {},
	Emptied:      {"empty", "the file is empty"},
	NewlineAdded: {"final-newline", "a final newline was added, and it matches without; " + editorOrHook},
	NewlineRemoved: {"final-newline",
		"its final newline was removed, and it matches with one; an editor or a hook does that"},
	MarkAdded: {"byte-order-mark", "a byte-order mark was added, and it matches without; an editor does that"},
	MarkRemoved: {"byte-order-mark",
		"its byte-order mark was removed, and it matches with one; an editor or a hook does that"},
	ToCRLF: {"line-endings", "its line endings were converted from LF to CRLF; " + stopGit},
	ToLF:   {"line-endings", "its line endings were converted from CRLF to LF; " + stopGit},
}

// Name returns the word that reports carry for the cause.
func (c Cause) Name() string { return causes[c].name }

// Hint says what happened to the file, in plain words.
func (c Cause) Hint() string { return causes[c].hint }

// OfText returns the cause by which a short text differs from the expected one.
func OfText(found []byte, expected string) Cause {
	const algorithm = digest.SHA256
	return ExamineBytes(found, digest.Set(0).With(algorithm)).Explain(algorithm, algorithm.Hex([]byte(expected)))
}
