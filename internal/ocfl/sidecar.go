package ocfl

import (
	"regexp"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
)

// Sidecar is a sidecar file, split into the parts that it should have.
type Sidecar struct {
	ShortFile
	// Algorithm is the one in the sidecar's name.
	Algorithm digest.Algorithm
	Encoding  jsondoc.Encoding
	// Digest is the text before the first blank or line break.
	// Rest is the text after those blanks, without final white space.
	Digest, Rest string
	// Tool names the program whose output the file is, if that output is not in the form of a sidecar.
	// Digest is then taken from that output, and may be cut short.
	Tool string
}

// toolOutputs match the output of common hashing programs. The group is the digest, perhaps with white space in it.
var toolOutputs = []struct {
	tool    string
	pattern *regexp.Regexp
}{
	{"openssl dgst", regexp.MustCompile(`^[\w/-]*\(.*\)= ([[:xdigit:]]+)\s*$`)},
	{"a BSD hashing tool, or of the option --tag", regexp.MustCompile(`^[\w/-]+ \(.*\) = ([[:xdigit:]]+)\s*$`)},
	{"certutil", regexp.MustCompile(`^.*\n([[:xdigit:] ]+)\r?\nCertUtil`)},
	{"Get-FileHash", regexp.MustCompile(`^\s*Algorithm +Hash.*\n[- ]+\r?\n\S+ +([[:xdigit:]]+)`)},
	{"Get-FileHash", regexp.MustCompile(`^\s*Algorithm +:.*\nHash +: ([[:xdigit:]\s]+)\nPath`)},
	{"Get-FileHash", regexp.MustCompile(`"Algorithm","Hash".*\n"\w+","([[:xdigit:]]+)"`)},
}

// ParseSidecar splits a sidecar into its parts.
func ParseSidecar(file ShortFile, algorithm digest.Algorithm) Sidecar {
	const whiteSpace = " \t\r\n"
	decoded, encoding := jsondoc.Decode(file.Text)
	text := string(decoded)
	if file.Node == nil || file.Size() <= int64(len(file.Text)) { // the end of a longer file was not seen
		text = strings.TrimRight(text, whiteSpace)
	}
	s := Sidecar{ShortFile: file, Algorithm: algorithm, Encoding: encoding, Digest: text}
	if blank := strings.IndexAny(text, whiteSpace); blank >= 0 {
		s.Digest, s.Rest = text[:blank], strings.TrimLeft(text[blank:], " \t")
	}
	if !file.Read || digest.IsHex(s.Digest) {
		return s
	}
	for _, output := range toolOutputs {
		if match := output.pattern.FindStringSubmatch(text); match != nil {
			s.Tool, s.Digest, s.Rest = output.tool, strings.Join(strings.Fields(match[1]), ""), ""
			break
		}
	}
	return s
}

// SidecarAlgorithm returns the algorithm in a name such as "inventory.json.sha512".
// It returns Unknown if candidate is not the name of a sidecar of file.
func SidecarAlgorithm(candidate, file string) digest.Algorithm {
	if suffix, ok := strings.CutPrefix(candidate, file); ok && strings.HasPrefix(suffix, ".") {
		return digest.Lookup(suffix[1:])
	}
	return digest.Unknown
}

// SameDigest reports whether two sidecars state the same digest.
func (s *Sidecar) SameDigest(other *Sidecar) bool {
	return s.Read && other.Read && digest.IsHex(s.Digest) && strings.EqualFold(s.Digest, other.Digest)
}
