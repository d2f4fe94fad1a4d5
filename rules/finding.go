package rules

import "slices"

// Finding is one fault at one place. Names and ids in it are the store's text,
// unescaped: each report format makes them safe in its own way.
type Finding struct {
	Code     string   `json:"code"`
	Severity Severity `json:"severity"`
	// Message says what was found and what was expected.
	Message string `json:"message"`
	// Hint gives the likely cause or the remedy.
	Hint string `json:"hint,omitempty"`
	// Object is the id of the object concerned, if there is one and it is known.
	Object string `json:"object,omitempty"`
	// Path is the file or directory at fault, as the user would type it from the
	// working directory. It need not exist.
	Path string `json:"path"`
	// Line and Column count from 1, columns in Unicode code points. They are zero
	// when the fault is not at one place in a file.
	Line   int `json:"line,omitempty"`
	Column int `json:"column,omitempty"`
	// Fingerprint identifies the fault across runs. It survives unrelated edits,
	// a new version, and a move of the whole store.
	Fingerprint string `json:"fingerprint"`

	// ObjectPath is the directory of the object concerned, spelt like Path.
	ObjectPath string `json:"objectPath,omitempty"`
	// Anchor is a small, existing file to pin the finding to, in tools that need
	// one. It is set when Path is a directory, is missing, or is large.
	Anchor string `json:"anchor,omitempty"`
	// Excerpt shows the text at Line.
	Excerpt Excerpt `json:"excerpt,omitzero"`
	// Cause names a cause that the bytes prove, such as "line-endings".
	Cause string `json:"cause,omitempty"`
	// Omitted is set on a finding that stands for this many others of its code in
	// its object, which are past the cap. Such a finding never enters a baseline.
	Omitted int `json:"omitted,omitempty"`
}

// Excerpt is a line of a file, or the part of a long line around a fault.
type Excerpt struct {
	Text string `json:"text"`
	// Start and End are the byte offsets in Text of the token at fault.
	Start int `json:"start"`
	End   int `json:"end"`
}

// Unchecked reports whether the finding says "not checked" and not "damaged".
// Such a finding makes a run incomplete, and does not make an object invalid.
func (f Finding) Unchecked() bool { return slices.Contains(uncheckedCodes, f.Code) }

// uncheckedCodes repeats which rules are declared as "not checked", because a program that only
// reads a report does not link the rules. A test of the catalog keeps the two the same.
var uncheckedCodes = []string{"RUN001", "RUN002", "RUN003", "RUN004", "RUN005", "RUN008", "RUN012"}
