package layout

import (
	"fmt"
	"slices"
	"strings"
)

// The layouts of gocfl that are not registered. They follow gocfl's code where its documents say otherwise,
// because the code decided where the objects are.
const (
	gocflDirectPathName = "NNNN-direct-path-layout"
	gocflCleanPathName  = "NNNN-direct-clean-path-layout"
	gocflPairtreeName   = "NNNN-pairtree-storage-layout"

	shortyLengthKey     = "shortyLength"
	defaultShortyLength = 2
)

// gocflDirectPath uses each id as a path, unchanged.
func gocflDirectPath(*parameters) mapping {
	return func(id string) (string, error) {
		// The file system ignores an empty element, as in "https://example.org/1".
		return strings.Join(strings.FieldsFunc(id, func(r rune) bool { return r == '/' }), "/"), nil
	}
}

// gocflCleanPath is the procedure that became layout 0011. Gocfl uses it under both names.
func gocflCleanPath(p *parameters) mapping {
	c := newCleanPath(p)
	c.gocfl = true
	c.encodeUTF = p.boolean("utfEncode") || c.encodeUTF
	if p.config.Get("maxPathnameLen") == nil {
		c.longestPath = p.integer("maxFilenameLen", c.longestPath)
	}
	if c.fallbackTuples.number == 0 && c.fallbackTuples.size == 1 {
		c.fallbackTuples.number = p.integer("fallbackSubdirs", 0)
	}
	if c.fallbackTuples.size == 0 {
		c.fallbackTuples.number = 0
	}
	return c.path
}

// trimLikeGocfl also trims the punctuation up to U+20A0, such as "…", from the end.
func trimLikeGocfl(segment string) string {
	segment = strings.TrimLeftFunc(segment, func(r rune) bool { return r == '-' || r == '~' || isWhitespace(r) })
	isTrimmed := func(r rune) bool { return isWhitespace(r) || '\u2000' <= r && r <= '\u20A0' }
	return strings.TrimRightFunc(segment, isTrimmed)
}

// overlappingTuples joins the tuples that gocfl cuts from a digest. Each starts one character after the one before.
func overlappingTuples(sum string, t tuples) string {
	var joined strings.Builder
	for i := range t.number {
		joined.WriteString(sum[i : i+t.size])
	}
	return joined.String()
}

func isAlphanumeric(text string) bool {
	return !slices.ContainsFunc([]byte(text), func(c byte) bool { return !isSafe(c) || c == '-' || c == '_' })
}

func gocflPairtree(p *parameters) mapping {
	return pairtree(p.integer(shortyLengthKey, defaultShortyLength))
}

var pairtreeSubstitutes = strings.NewReplacer("/", "=", ":", "+", ".", ",")

// pairtree cuts the encoded id into directories of equal length. Unlike the Pairtree specification,
// gocfl encodes the letter c, leaves a comma and a backslash as they are, and encodes code points, not bytes.
func pairtree(shortyLength int) mapping {
	return func(id string) (string, error) {
		var encoded []byte
		for _, r := range id {
			if r <= ' ' || r > '~' || strings.ContainsRune(`"*+c<=>?^|`, r) {
				encoded = fmt.Appendf(encoded, "^%x", r)
			} else {
				encoded = append(encoded, byte(r))
			}
		}
		var elements []string
		for element := range slices.Chunk(encoded, shortyLength) {
			elements = append(elements, pairtreeSubstitutes.Replace(string(element)))
		}
		return strings.Join(elements, "/"), nil
	}
}
