package audit

import (
	"regexp"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/catalog"
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/check/trait"
	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/internal/history"
	"github.com/ocfl-lint/ocfl-lint/internal/ledger"
	"github.com/ocfl-lint/ocfl-lint/internal/policy"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

const ledgerWitness = "the ledger"

func (n *night) recall(i *engine.Inspection) {
	object, s := i.Object, &i.Reporter
	contentCode := "E092"
	if object.Draft != nil {
		contentCode = "DFT009"
	}
	out := &ledger.Outcome{
		Path: ledgerPath(i.Key), ID: object.ID, Observed: history.Of(object), Stamp: stampOf(object.SidecarDigest()),
		ContentRead: n.verifies(contentCode) && !slices.ContainsFunc(s.Faults, stopsFixity), Bytes: object.Content.BytesRead,
		// Content that is not at hand was not verified, even if policy hides that.
		Complete: !slices.ContainsFunc(s.Faults, engine.IsUnchecked),
	}
	memory := &history.Comparison{Source: ledgerWitness, Observed: out.Observed, Object: object}
	var err error
	memory.Known, err = n.log.Known(out.Path, object.ID)
	if out.Contradicts = history.Compare(memory.Known, out.Observed).Contradicts(); out.Contradicts {
		memory.Remedy = ledgerRemedy(object.ID)
		n.run.Checks.History.Run(memory, s)
	}
	i.OnDelivery(func(o *engine.Outcome) error {
		if err != nil {
			return err
		}
		return n.record(o, *out)
	})
}

// verifies reports whether the run holds content against the manifests whose faults have this code.
func (n *night) verifies(code string) bool {
	return !n.run.NoFixity && !n.run.Policy.Unselected(code)
}

// Unsought reports whether a selection or a fault of its root kept an object from being checked for a code.
func (n *night) Unsought(path, code string) bool {
	return n.run.Policy.Unselected(code) || n.nodeAt(path).Root.Blocks(code)
}

// stopsFixity reports whether a fault, such as a broken inventory, left content unread.
func stopsFixity(fault *check.Fault) bool {
	return slices.Contains(fault.Blocked, "E") || slices.Contains(fault.Blocked, "E092")
}

func stampOf(sidecarDigest string) string {
	const digits = 32
	return strings.ToLower(sidecarDigest[:min(len(sidecarDigest), digits)])
}

// record tells the ledger of an object, with what policy left of its faults.
func (n *night) record(o *engine.Outcome, out ledger.Outcome) error {
	out.Suppressed = o.Suppressed > 0
	out.Unsought = func(code string) bool { return n.Unsought(out.Path, code) }
	out.Complete = out.Complete && o.Unchecked() == nil
	out.RewriteIgnored = out.Contradicts && !n.run.Policy.Unselected("HIS001") &&
		!slices.ContainsFunc(o.Findings, func(f rules.Finding) bool { return f.Code == "HIS001" })
	for _, finding := range o.Findings {
		if policy.IsDamage(finding) && !slices.Contains(out.Errors, finding.Code) {
			out.Errors = append(out.Errors, finding.Code)
			out.ContentFailed = out.ContentFailed || catalog.Has(finding.Code, trait.ReadsContent)
		}
	}
	return n.log.Record(out)
}

// recordUnread gives an object that could not be opened its turn, so that it starves no other.
func (n *night) recordUnread(o *engine.Outcome) (err error) {
	known := n.checkingDue
	if !known && o.Unchecked() != nil {
		known, err = n.log.Has(ledgerPath(o.Key))
	}
	if !known {
		return err
	}
	return n.log.Record(ledger.Outcome{Path: ledgerPath(o.Key)})
}

var plainWord = regexp.MustCompile(`^\w[\w:/.@%+=,-]*$`)

// ledgerRemedy will be pasted into a shell, which must not obey the store's text.
func ledgerRemedy(id string) string {
	if !plainWord.MatchString(id) {
		id = "-- '" + strings.ReplaceAll(id, "'", `'\''`) + "'"
	}
	return "if that was meant, record it: ocfl-lint ledger accept --ledger FILE --reason TEXT " + id
}
