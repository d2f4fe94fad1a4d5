package jsondoc

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"sync"
	"unsafe"

	"github.com/go-json-experiment/json/jsontext"
)

// Scanner reads a document token by token, for files too large for a tree.
// After a fault it yields only absent tokens, so callers need no error handling.
type Scanner struct {
	doc     *Document
	decoder jsontext.Decoder
	input   bytes.Buffer
	resumed resumedInput
	shift   int // from the decoder's offsets to the document's
	failed  bool
}

var scanners = sync.Pool{New: func() any { return new(Scanner) }}

// Duplicate keys are the caller's to find. Where the text is known to be UTF-8,
// the second option only lets through escaped lone surrogates, as RFC 8259 does.
var (
	forPresumed = []jsontext.Options{jsontext.AllowDuplicateNames(true)}
	forDecoded  = []jsontext.Options{jsontext.AllowDuplicateNames(true), jsontext.AllowInvalidUTF8(true)}
)

func (s *Scanner) restart(input io.Reader) {
	if s.doc.presumed {
		s.decoder.Reset(input, forPresumed...)
	} else {
		s.decoder.Reset(input, forDecoded...)
	}
}

// Scan calls read, which must consume one value, and reports whether the whole
// text was that one well-formed value. If not, Malformed or Excess says why.
// The text of tokens shares memory with the document.
func (d *Document) Scan(read func(*Scanner)) bool {
	s := scanners.Get().(*Scanner)
	s.doc, s.shift, s.failed = d, 0, false
	s.input = *bytes.NewBuffer(d.Text)
	s.restart(&s.input)
	read(s)
	if rest := bytes.TrimLeft(d.Text[s.Offset():], whitespace); !s.failed && len(rest) > 0 {
		s.failed = true
		d.Malformed = trailingText(d.Text, len(d.Text)-len(rest))
	}
	ok := !s.failed
	s.doc, s.input, s.resumed = nil, bytes.Buffer{}, resumedInput{}
	s.decoder.Reset(&s.input)
	scanners.Put(s)
	return ok
}

const whitespace = " \t\r\n"

// GiveUp ends the scan at a limit, which excess names as for Document.Excess.
func (s *Scanner) GiveUp(excess string) {
	if !s.failed {
		s.failed, s.doc.Excess = true, excess
	}
}

// Text returns the whole text that is scanned. It shares memory with the document.
func (s *Scanner) Text() string { return unsafe.String(unsafe.SliceData(s.doc.Text), len(s.doc.Text)) }

// Offset returns the end of the last token.
func (s *Scanner) Offset() int { return int(s.decoder.InputOffset()) + s.shift }

// Next returns the next key or value. For an object or an array it reads only
// the opening bracket: go on with More, or with Leave.
func (s *Scanner) Next() Token {
	if s.failed {
		return Token{}
	}
	kind := s.decoder.PeekKind()
	if kind == '{' || kind == '[' {
		return s.open(kind)
	}
	raw, err := s.decoder.ReadValue()
	if err != nil {
		s.fail(err)
		return Token{}
	}
	end := s.Offset()
	token := Token{Offset: end - len(raw)}
	written := s.doc.Text[token.Offset:end]
	switch kind {
	case '"':
		written = unquote(written)
		token.Kind, token.Escaped = String, len(written) != len(raw)-len(`""`)
	case 'n':
		token.Kind = Null
	case 't', 'f':
		token.Kind = Boolean
	default:
		token.Kind = Number
	}
	token.Text = unsafe.String(unsafe.SliceData(written), len(written))
	return token
}

func unquote(quoted []byte) []byte {
	if bytes.IndexByte(quoted, '\\') < 0 {
		return quoted[1 : len(quoted)-1]
	}
	text, _ := jsontext.AppendUnquote(nil, quoted) // a lone surrogate becomes U+FFFD
	return text
}

func (s *Scanner) open(bracket jsontext.Kind) Token {
	if s.decoder.StackDepth() >= MaxDepth {
		s.GiveUp(fmt.Sprintf("nests more than %d levels deep", MaxDepth))
	} else if _, err := s.decoder.ReadToken(); err != nil {
		s.fail(err)
	}
	switch {
	case s.failed:
		return Token{}
	case bracket == '{':
		return Token{Kind: Object, Offset: s.Offset() - 1}
	default:
		return Token{Kind: Array, Offset: s.Offset() - 1}
	}
}

// More reports whether the open object or array has another member or item. If
// not, it reads the closing bracket.
func (s *Scanner) More() bool {
	if s.failed {
		return false
	}
	if kind := s.decoder.PeekKind(); kind != '}' && kind != ']' && kind != 0 {
		return true
	}
	if _, err := s.decoder.ReadToken(); err != nil {
		s.fail(err)
	}
	return false
}

// Leave skips the children of the token that Next has just returned, and returns it.
func (s *Scanner) Leave(token Token) Token {
	if token.Kind == Object || token.Kind == Array {
		for s.More() {
			s.Leave(s.Next())
		}
	}
	return token
}

// SkipKnown follows a key, with only objects open. If the key's value is written
// exactly as known, which must be a well-formed object in UTF-8, it moves past the value
// without tokenising it and returns its offset.
func (s *Scanner) SkipKnown(known []byte) (offset int, skipped bool) {
	if s.failed {
		return 0, false
	}
	rest, colon := bytes.CutPrefix(bytes.TrimLeft(s.doc.Text[s.Offset():], whitespace), []byte{':'})
	rest = bytes.TrimLeft(rest, whitespace)
	if !colon || !bytes.HasPrefix(rest, known) {
		return 0, false
	}
	offset = len(s.doc.Text) - len(rest)
	s.resume(offset + len(known))
	return offset, true
}

// resume restarts the decoder at offset, just after a member's value. A decoder
// cannot seek, so it is first led through as many open objects as it was in.
func (s *Scanner) resume(offset int) {
	depth := s.decoder.StackDepth()
	lead := openObjects[len(openObjects)-len(`""`)-depth*len(openObject):]
	s.resumed = resumedInput{lead: lead, rest: s.doc.Text[offset:]}
	s.restart(&s.resumed)
	for range 2*depth + 1 {
		_, _ = s.decoder.ReadToken() // the lead is well-formed
	}
	s.shift = offset - len(lead)
}

const openObject = `{"":`

var openObjects = strings.Repeat(openObject, MaxDepth) + `""`

// resumedInput reads lead and then rest.
type resumedInput struct {
	lead string
	rest []byte
}

func (r *resumedInput) Read(p []byte) (int, error) {
	led := copy(p, r.lead)
	read := copy(p[led:], r.rest)
	r.lead, r.rest = r.lead[led:], r.rest[read:]
	if led+read == 0 {
		return 0, io.EOF
	}
	return led + read, nil
}

func (s *Scanner) fail(err error) {
	s.failed = true
	offset := len(s.doc.Text)
	if syntax, ok := errors.AsType[*jsontext.SyntacticError](err); ok {
		offset, err = min(int(syntax.ByteOffset)+s.shift, offset), syntax.Err
	}
	s.doc.Malformed = syntaxFlaw(s.doc.Text, offset, err)
}
