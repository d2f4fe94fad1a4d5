package lint

import (
	"regexp"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/history"
	"github.com/ocfl-lint/ocfl-lint/internal/ledger"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
)

const ledgerWitness = "the ledger"

func (e *engine) compareWithLedger(n node, object *ocfl.Object, s *sheet) (*ledger.Outcome, error) {
	out := &ledger.Outcome{
		Path: ledgerPath(n.key), ID: object.ID, Observed: history.Of(object), Stamp: stampOf(object.Seal.Sidecar.Digest),
		ContentRead: !e.loader.NoFixity && !slices.ContainsFunc(s.Faults, stopsFixity), Bytes: object.Content.BytesRead,
	}
	known, err := e.night.run.Known(out.Path, object.ID)
	memory := &history.Memory{Witness: ledgerWitness, Known: known, Observed: out.Observed}
	if out.Contradicts = memory.Contradicted(); out.Contradicts {
		memory.Remedy = ledgerRemedy(object.ID)
		e.checks.history.run(memory, &s.Reporter)
	}
	return out, err
}

// stopsFixity reports whether a fault, such as a broken inventory, left content unread.
func stopsFixity(fault *check.Fault) bool {
	return slices.Contains(fault.Stopped, "E") || slices.Contains(fault.Stopped, "E092")
}

func stampOf(sidecarDigest string) string {
	const digits = 32
	return strings.ToLower(sidecarDigest[:min(len(sidecarDigest), digits)])
}

// noteVerdict completes an outcome with what policy left. Content that is not at
// hand was not verified, even if policy hides that.
func noteVerdict(out *ledger.Outcome, s *sheet, v verdict) {
	out.Complete = !slices.ContainsFunc(s.Faults, isUnchecked)
	for _, finding := range v.findings {
		out.Complete = out.Complete && !finding.Unchecked()
		if isDamage(finding) && !slices.Contains(out.Errors, finding.Code) {
			out.Errors = append(out.Errors, finding.Code)
			out.ContentFailed = out.ContentFailed || slices.Contains(contentCodes, finding.Code)
		}
	}
}

var plainWord = regexp.MustCompile(`^\w[\w:/.@%+=,-]*$`)

// ledgerRemedy will be pasted into a shell, which must not obey the store's text.
func ledgerRemedy(id string) string {
	if !plainWord.MatchString(id) {
		id = "-- '" + strings.ReplaceAll(id, "'", `'\''`) + "'"
	}
	return "if that was meant, record it: ocfl-lint ledger accept --ledger FILE --reason TEXT " + id
}
