package jsondoc

import (
	"bytes"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Encoding is the way in which a text file was saved.
type Encoding uint8

// The encodings that are told apart. JSON allows only the first.
const (
	UTF8 Encoding = iota
	UTF8WithBOM
	UTF16
	UTF32
	Legacy // not UTF-8, and so a code page or damage
)

var byteOrderMark = []byte("\uFEFF")

// Decode returns raw as UTF-8 without a byte-order mark, and says how it was
// saved. Legacy text is read as Windows-1252, which is only the likeliest guess.
func Decode(raw []byte) ([]byte, Encoding) {
	if wide, saved := wideEncoding(raw); wide != nil {
		text, _ := wide.NewDecoder().Bytes(raw) // these decoders replace what they cannot read
		return bytes.TrimPrefix(text, byteOrderMark), saved
	}
	text, marked := bytes.CutPrefix(raw, byteOrderMark)
	switch {
	case !utf8.Valid(text):
		return decodeStrayBytes(text), Legacy
	case marked:
		return text, UTF8WithBOM
	default:
		return text, UTF8
	}
}

// wideEncoding decides by the byte-order mark, or by the zero bytes that pad the
// first two characters, which are ASCII in JSON.
func wideEncoding(raw []byte) (encoding.Encoding, Encoding) {
	if len(raw) < 4 {
		return nil, UTF8
	}
	var zeros [4]bool
	for i := range zeros {
		zeros[i] = raw[i] == 0
	}
	switch start := string(raw[:4]); {
	case start == "\xFF\xFE\x00\x00", zeros == [4]bool{false, true, true, true} && raw[0] == '{':
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), UTF32
	case start == "\x00\x00\xFE\xFF", start == "\x00\x00\x00{":
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), UTF32
	case start[:2] == "\xFF\xFE", zeros == [4]bool{false, true, false, true}:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), UTF16
	case start[:2] == "\xFE\xFF", zeros == [4]bool{true, false, true, false}:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), UTF16
	default:
		return nil, UTF8
	}
}

// decodeStrayBytes keeps what is UTF-8, so that one damaged byte changes no other name.
func decodeStrayBytes(text []byte) []byte {
	decoded := make([]byte, 0, len(text)+len(text)/16)
	for len(text) > 0 {
		valid := firstStrayByte(text)
		decoded = append(decoded, text[:valid]...)
		if valid == len(text) {
			break
		}
		decoded = utf8.AppendRune(decoded, charmap.Windows1252.DecodeByte(text[valid]))
		text = text[valid+1:]
	}
	return decoded
}

// firstStrayByte returns the length of the longest prefix that is UTF-8.
func firstStrayByte(text []byte) int {
	for at := 0; at < len(text); {
		r, size := utf8.DecodeRune(text[at:])
		if r == utf8.RuneError && size == 1 {
			return at
		}
		at += size
	}
	return len(text)
}
