package shared

import (
	"cmp"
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

// Sidecar reports the faults of a file's sidecar, and returns the mismatch if there is one.
// It reports nothing if the file was not read.
func Sidecar(r *check.Reporter, codes SidecarRules, c *ocfl.SidecarCheck) *check.Fault {
	if c.File == nil {
		return nil
	}
	name, sidecar := c.File.Name(), &c.Sidecar
	if sidecar.Node == nil {
		wanted := cmp.Or(c.Wanted, digest.SHA512)
		place := ocfl.Place{Path: c.File.Path + "." + wanted.String(), Missing: true}
		r.Report(codes.Missing, place, check.Key{name, name, wanted},
			"%s has no sidecar %s.%s, so damage to it cannot be seen", name, name, wanted).
			BlocksUnlessIgnored(codes.Mismatch.Code)
		return nil
	}
	if c.Wanted != digest.Unknown && sidecar.Algorithm != c.Wanted {
		r.Report(codes.OtherAlgorithm, sidecar.Place(), check.Key{name, sidecar.Algorithm, c.Wanted},
			"the sidecar of %s is in %s, but must be in %s", name, sidecar.Algorithm, c.Wanted).
			Hint("replace it with %s.%s", name, c.Wanted)
	}
	malformed := SidecarForm(r, codes.Malformed, sidecar, name)
	switch {
	case malformed == nil:
	case !c.Comparable():
		malformed.BlocksUnlessIgnored(codes.Mismatch.Code)
	case sidecar.Tool != "" && !c.Mismatches():
		hintRightLine(malformed, c)
		return nil
	}
	return reportMismatch(r, codes.Mismatch, c)
}

func reportMismatch(r *check.Reporter, rule *rules.Rule, c *ocfl.SidecarCheck) *check.Fault {
	if !c.Comparable() || c.Matches() {
		return nil
	}
	name, sidecar, actual := c.File.Name(), &c.Sidecar, c.Sums.Hex(c.Sidecar.Algorithm)
	key := check.Key{name, sidecar.Algorithm, actual, sidecar.Name(), sidecar.Digest}
	if c.IntactIn != digest.Unknown {
		hintRightLine(r.Report(rule, c.File.Place(), key, "the sidecar %s does not have the %s digest of %s",
			sidecar.Name(), sidecar.Algorithm, name), c)
		return nil
	}
	fault := r.Report(rule, c.File.Place(), key, "%s has the %s digest %s, but its sidecar %s says %s",
		name, sidecar.Algorithm, actual, sidecar.Name(), sidecar.Digest).Because(c.Cause)
	for _, other := range []digest.Algorithm{digest.SHA512, digest.SHA256, digest.SHA1, digest.MD5} {
		if len(sidecar.Digest) == other.HexLen() && len(sidecar.Digest) != len(actual) && sidecar.Tool == "" {
			fault.Hint("the sidecar's digest has the length of %s, but does not match in that algorithm either", other)
		}
	}
	return fault
}

// hintRightLine is only for a file that is proved intact. For any other, a new sidecar would hide the damage.
func hintRightLine(fault *check.Fault, c *ocfl.SidecarCheck) {
	if c.IntactIn != digest.Unknown && c.IntactIn != c.Sidecar.Algorithm {
		fault.Hint("the sidecar has the file's %s digest, so the file is intact", c.IntactIn)
	}
	fault.Hint(`the right line is "%s  %s"`, c.Sums.Hex(c.Sidecar.Algorithm), c.File.Name())
}

// SidecarForm reports a sidecar that is not a digest, blanks and the name of its file.
func SidecarForm(r *check.Reporter, rule *rules.Rule, sidecar *ocfl.Sidecar, name string) *check.Fault {
	if !sidecar.Read {
		return nil
	}
	problem, hint := sidecarProblem(sidecar, name)
	if problem == "" {
		return nil
	}
	return r.Report(rule, sidecar.Place(), check.ListKey(),
		"the sidecar %s; it must be one line: the digest, a space and %q", problem, name).Hint("%s", hint)
}

func sidecarProblem(sidecar *ocfl.Sidecar, name string) (problem, hint string) {
	switch rest := sidecar.Rest; {
	case len(sidecar.Text) == 0:
		return "is empty", ""
	case sidecar.Tool != "" && sidecar.Encoding != jsondoc.UTF8:
		return "is the output of " + sidecar.Tool, "save it as plain ASCII too"
	case sidecar.Tool != "":
		return "is the output of " + sidecar.Tool, ""
	case sidecar.Encoding == jsondoc.UTF8WithBOM:
		return "starts with a byte-order mark", "some Windows editors add it; save it as plain ASCII"
	case sidecar.Encoding == jsondoc.UTF16:
		return "is saved as UTF-16", "redirection in Windows PowerShell does that; save it as plain ASCII"
	case !digest.IsHex(sidecar.Digest):
		return "does not start with a hexadecimal digest", ""
	case rest == "":
		return "has no file name after the digest", ""
	case rest == "*"+name:
		return "has a * before the file name", "sha512sum -b and openssl dgst -r write that; remove the *"
	case rest == name:
		return "", ""
	case strings.HasPrefix(rest, name) && strings.ContainsAny(rest[len(name):][:1], " \t\r\n"):
		return "has more after the file name", ""
	default:
		return "names the file " + jsondoc.Quote(rest), ""
	}
}
