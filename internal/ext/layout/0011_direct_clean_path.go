package layout

import (
	"bytes"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/ocfl-lint/ocfl-lint/internal/digest"
)

const cleanPathName = "0011-direct-clean-path-layout"

// cleanPath uses each id as a path, without the characters that cause trouble in
// file names. An id that is too long goes by its digest.
type cleanPath struct {
	// gocfl is true for gocfl's own procedure, which differs from the definition in a few details.
	gocfl bool

	encodeUTF                          bool
	longestSegment, longestPath        int
	replacement, whitespaceReplacement string

	fallbackAlgorithm digest.Algorithm
	fallbackFolder    string
	fallbackTuples    tuples
}

func directCleanPath(p *parameters) mapping { return newCleanPath(p).path }

func newCleanPath(p *parameters) *cleanPath {
	c := &cleanPath{
		encodeUTF:             p.boolean("encodeUTF"),
		longestSegment:        p.integer("maxPathSegmentLen", 127),
		longestPath:           p.integer("maxPathnameLen", 32000),
		replacement:           p.text("replacementString", "_"),
		whitespaceReplacement: p.text("whitespaceReplacementString", " "),
		fallbackAlgorithm:     digest.Lookup(p.text("fallbackDigestAlgorithm", "md5")),
		fallbackFolder:        p.text("fallbackFolder", "fallback"),
	}
	c.fallbackTuples = tuples{size: p.integer("fallbackTupleSize", 1), number: p.integer("numberOfFallbackTuples", 0)}
	if used, length := c.fallbackTuples.length(), c.fallbackAlgorithm.HexLen(); used >= length {
		p.conflict([]string{"numberOfFallbackTuples", "fallbackTupleSize", "fallbackDigestAlgorithm"}, useFewerTuples,
			"numberOfFallbackTuples times fallbackTupleSize is %d, but must be less than the %d characters "+
				"of a digest in %s", used, length, c.fallbackAlgorithm)
	}
	return c
}

// length counts characters, as the definition says, or bytes, as gocfl does.
func (c *cleanPath) length(text string) int {
	if c.gocfl {
		return len(text)
	}
	return utf8.RuneCountInString(text)
}

// maxPathBytes limits the path that long replacement strings can make of a long id.
const maxPathBytes = 1 << 26

func (c *cleanPath) path(id string) (string, error) {
	if len(id) > maxPathBytes/(len(c.replacement)+1)/(len(c.whitespaceReplacement)+1) {
		return "", errors.New("the id and the replacement strings are too long to make a path from")
	}
	var segments []string
	for segment := range strings.SplitSeq(strings.ToValidUTF8(id, c.replacement), "/") {
		if c.encodeUTF {
			segment = c.encodeSegment(segment)
		} else {
			segment = c.cleanSegment(segment)
		}
		if c.length(segment) > c.longestSegment {
			return c.fallback(id)
		}
		if segment != "" {
			segments = append(segments, segment)
		}
	}
	joined := strings.Join(segments, "/")
	if c.length(joined) > c.longestPath {
		return c.fallback(id)
	}
	return joined, nil
}

func (c *cleanPath) cleanSegment(segment string) string {
	segment = replaceEach(segment, isWhitespace, c.whitespaceReplacement)
	segment = replaceEach(segment, isDangerous, c.replacement)
	if c.gocfl {
		segment = trimLikeGocfl(segment)
	} else {
		segment = strings.TrimRight(strings.TrimLeft(segment, " -~"), " ")
	}
	if onlyPeriods(segment) {
		return c.replacement + segment[1:]
	}
	return segment
}

// encodeSegment also encodes a leading "~". The definition's procedure leaves
// that out, but both its example and its code do so.
func (c *cleanPath) encodeSegment(segment string) string {
	var encoded []byte
	for i, r := range segment {
		leads := i == 0 && (r == '~' || onlyPeriods(segment))
		if leads || isWhitespace(r) || isDangerous(r) || c.looksEncoded(segment[i:]) {
			encoded = fmt.Appendf(encoded, "=u%04X", r)
		} else {
			encoded = utf8.AppendRune(encoded, r)
		}
	}
	return string(encoded)
}

func (c *cleanPath) fallback(id string) (string, error) {
	sum := c.fallbackAlgorithm.Hex([]byte(id))
	leaf := bytes.Join(slices.Collect(slices.Chunk([]byte(sum), c.longestSegment)), []byte("/"))
	source := sum
	if c.gocfl {
		source = overlappingTuples(sum, c.fallbackTuples)
	}
	joined := strings.TrimPrefix(path.Join(c.fallbackFolder, c.fallbackTuples.path(source, string(leaf))), "/")
	if c.length(joined) > c.longestPath {
		return "", fmt.Errorf("even its fallback path %q is longer than maxPathnameLen, %d", joined, c.longestPath)
	}
	return joined, nil
}

func replaceEach(text string, unwanted func(rune) bool, replacement string) string {
	var replaced []byte
	for _, r := range text {
		if unwanted(r) {
			replaced = append(replaced, replacement...)
		} else {
			replaced = utf8.AppendRune(replaced, r)
		}
	}
	return string(replaced)
}

func isWhitespace(r rune) bool {
	return '\t' <= r && r <= '\r' || '\u2000' <= r && r <= '\u200F' ||
		strings.ContainsRune(" \u0085\u00A0\u1680\u2028\u2029\u202F\u205F\u3000", r)
}

func isDangerous(r rune) bool {
	return r < 0x20 || r == 0x7F || strings.ContainsRune(`*?:[]"<>|(){}&'!;#@`, r)
}

func onlyPeriods(segment string) bool { return segment != "" && strings.Trim(segment, ".") == "" }

func (c *cleanPath) looksEncoded(text string) bool {
	code, marked := strings.CutPrefix(text, "=u")
	return marked && len(code) >= 4 && (digest.IsHex(code[:4]) || c.gocfl && isAlphanumeric(code[:4]))
}
