package shared

import (
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// SidecarRules are a family's codes for the faults of a sidecar. Several may be the same.
type SidecarRules struct {
	Missing, OtherAlgorithm, Malformed, Mismatch *rules.Rule
}

// Sidecar reports the faults of a seal, and returns the mismatch if there is one.
// It says nothing of the zero Seal.
func Sidecar(r *check.Reporter, codes SidecarRules, seal *ocfl.SidecarCheck) *check.Fault {
	if seal.File == nil {
		return nil
	}
	name, sidecar := seal.File.Name(), &seal.Sidecar
	if sidecar.Node == nil {
		wanted := seal.Wanted
		if wanted == digest.Unknown {
			wanted = digest.SHA512
		}
		r.Report(codes.Missing, ocfl.Place{Path: seal.File.Path + "." + wanted.String(), Missing: true}, check.Key{name, name, wanted},
			"%s has no sidecar %s.%s, so damage to it cannot be seen", name, name, wanted).BlocksUnlessIgnored(codes.Mismatch.Code)
		return nil
	}
	if seal.Wanted != digest.Unknown && sidecar.Algorithm != seal.Wanted {
		r.Report(codes.OtherAlgorithm, sidecar.Place(), check.Key{name, sidecar.Algorithm, seal.Wanted}, "the sidecar of %s is in %s, but must be in %s", name, sidecar.Algorithm, seal.Wanted).
			Hint("replace it with %s.%s", name, seal.Wanted)
	}
	if fault := SidecarForm(r, codes.Malformed, sidecar, name); fault != nil && !seal.Comparable() {
		fault.BlocksUnlessIgnored(codes.Mismatch.Code)
	}
	if !seal.Mismatches() {
		return nil
	}
	return r.Report(codes.Mismatch, seal.File.Place(), check.Key{name, sidecar.Algorithm, seal.Sums.Hex(sidecar.Algorithm), sidecar.Name(), sidecar.Digest}, "%s has the %s digest %s, but its sidecar %s says %s",
		name, sidecar.Algorithm, seal.Sums.Hex(sidecar.Algorithm), sidecar.Name(), sidecar.Digest).Because(seal.Cause)
}

// SidecarForm reports a sidecar that is not a digest, blanks and the sealed file's name.
func SidecarForm(r *check.Reporter, rule *rules.Rule, sidecar *ocfl.Sidecar, sealed string) *check.Fault {
	if !sidecar.Read {
		return nil
	}
	problem, hint := sidecarProblem(sidecar, sealed)
	if problem == "" {
		return nil
	}
	return r.Report(rule, sidecar.Place(), check.ListKey(), "the sidecar %s; it must be one line: the digest, a space and %q", problem, sealed).
		Hint("%s", hint)
}

func sidecarProblem(sidecar *ocfl.Sidecar, sealed string) (problem, hint string) {
	switch rest := sidecar.Rest; {
	case len(sidecar.Text) == 0:
		return "is empty", ""
	case sidecar.Encoding == jsondoc.UTF8WithBOM:
		return "starts with a byte-order mark", "some Windows editors add it; save it as plain ASCII"
	case sidecar.Encoding == jsondoc.UTF16:
		return "is saved as UTF-16", "redirection in Windows PowerShell does that; save it as plain ASCII"
	case !digest.IsHex(sidecar.Digest):
		return "does not start with a hexadecimal digest", ""
	case rest == "":
		return "has no file name after the digest", ""
	case rest == "*"+sealed:
		return "has a * before the file name", "sha512sum and its like write that in binary mode; remove the *"
	case rest == sealed:
		return "", ""
	case strings.HasPrefix(rest, sealed) && strings.ContainsAny(rest[len(sealed):][:1], " \t\r\n"):
		return "has more after the file name", ""
	default:
		return "names the file " + jsondoc.Token{Kind: jsondoc.String, Text: rest}.Describe(), ""
	}
}
