package audit

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/catalog"
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/check/trait"
	"github.com/ocfl-lint/ocfl-lint/internal/history"
	"github.com/ocfl-lint/ocfl-lint/internal/ledger"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/pack"
	"github.com/ocfl-lint/ocfl-lint/internal/policy"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// fault is a check.Fault as the ledger keeps it. It has all that policy needs, and the same fingerprint.
type fault struct {
	code, path, key string
	// message is kept only for the first few errors of an object.
	message string
	// blocked and blockedUnlessIgnored are codes and families, separated by spaces.
	blocked, blockedUnlessIgnored, droppedCode string
	// behindSince is a time in RFC 3339, or "".
	behindSince string
	flags       faultFlags
}

type faultFlags int

// Ledgers keep these values.
const (
	placeIsMissing faultFlags = 1 << iota
	placeIsViewable
	// needsContent says that only a run that reads content can clear the fault.
	needsContent
	// carried says that the object's last check neither found the fault nor cleared it.
	carried
	// wasWithinGrace says that the fault was only a note when it was found.
	wasWithinGrace
)

type faults []fault

// faultsOf returns the faults of a batch, which may be nil. wantsContent is true if the run reads content.
func (r *ledgerRun) faultsOf(batch *policy.Batch, wantsContent bool) (all faults) {
	if batch == nil {
		return nil
	}
	messagesLeft := 10
	for _, found := range batch.Faults {
		rule := found.Rule
		if batch.Spec != "" && rule.Versions != nil && !slices.Contains(rule.Versions, string(batch.Spec)) {
			continue
		}
		f := fault{
			code: rule.Code, path: found.Place.Path, key: found.Key, droppedCode: found.DroppedCode,
			blocked:              strings.Join(found.Blocked, " "),
			blockedUnlessIgnored: strings.Join(found.BlockedUnlessIgnored, " "),
		}
		if isError(rule) && messagesLeft > 0 {
			f.message = found.Message
			messagesLeft--
		}
		f.flags.set(wasWithinGrace, r.run.Policy.IsWithinGrace(found))
		if !found.BehindSince.IsZero() {
			f.behindSince = found.BehindSince.UTC().Format(time.RFC3339)
		}
		f.flags.set(placeIsMissing, found.Place.Missing)
		f.flags.set(placeIsViewable, found.Place.Viewable)
		f.flags.set(needsContent, trait.Has(rule, trait.ReadsContent) || isUnchecked(rule) && wantsContent)
		all = append(all, f)
	}
	return all
}

func (flags *faultFlags) set(flag faultFlags, wanted bool) {
	if wanted {
		*flags |= flag
	}
}

func (f *fault) restore() *check.Fault {
	behindSince, _ := time.Parse(time.RFC3339, f.behindSince) // the zero time if there is none
	return &check.Fault{
		Rule: ruleOf(f.code), Key: f.key, Message: f.message, DroppedCode: f.droppedCode, BehindSince: behindSince,
		Place:   ocfl.Place{Path: f.path, Missing: f.flags&placeIsMissing != 0, Viewable: f.flags&placeIsViewable != 0},
		Blocked: strings.Fields(f.blocked), BlockedUnlessIgnored: strings.Fields(f.blockedUnlessIgnored),
	}
}

// ruleOf takes a code that this release does not know for an error. A newer release has stored it.
func ruleOf(code string) *rules.Rule {
	if named := catalog.Named(code); len(named) > 0 {
		return named[0]
	}
	return &rules.Rule{Code: code, Severity: rules.Error}
}

func isError(rule *rules.Rule) bool { return rule.Severity == rules.Error }

func isUnchecked(rule *rules.Rule) bool { return trait.Has(rule, trait.NotChecked) }

// isDamage reports whether a rule's faults keep a reading from being a verification, whatever the policy.
// A difference from another copy says nothing against the copy that was read.
func isDamage(rule *rules.Rule) bool {
	return isError(rule) && !isUnchecked(rule) && !trait.Has(rule, trait.NeedsReplicas)
}

func anyCode(codes string, test func(*rules.Rule) bool) bool {
	for code := range strings.FieldsSeq(codes) {
		if test(ruleOf(code)) {
			return true
		}
	}
	return false
}

func keepCodes(codes string, keep func(string) bool) string {
	return strings.Join(slices.DeleteFunc(strings.Fields(codes), func(code string) bool { return !keep(code) }), " ")
}

func sortedSet(items []string) []string {
	slices.Sort(items)
	return slices.Compact(items)
}

func (fs faults) codes() (codes []string) {
	for i := range fs {
		codes = append(codes, fs[i].code)
	}
	return sortedSet(codes)
}

func (fs faults) where(keep func(*fault) bool) (kept faults) {
	for i := range fs {
		if keep(&fs[i]) {
			kept = append(kept, fs[i])
		}
	}
	return kept
}

func (fs faults) with(test func(*rules.Rule) bool) faults {
	return fs.where(func(f *fault) bool { return test(ruleOf(f.code)) })
}

func (fs faults) summary() (s history.OpenFaults) {
	var identities []string
	for i := range fs {
		f := &fs[i]
		if identities = append(identities, f.code+"\x00"+f.path+"\x00"+f.key); f.path != "" {
			s.Paths = append(s.Paths, f.path)
		}
		if s.Message == "" {
			s.Message = f.message
		}
	}
	sum := sha256.Sum256([]byte(strings.Join(sortedSet(identities), "\x00")))
	s.Codes, s.Paths, s.Key = fs.codes(), sortedSet(s.Paths), hex.EncodeToString(sum[:16])
	return s
}

func sameFaults(a, b faults) bool { return a.summary().Key == b.summary().Key }

func (fs faults) event(kind string) ledger.Event {
	s := fs.summary()
	codes := strings.Join(s.Codes, " ")
	return ledger.Event{Kind: kind, Detail: codes + s.Where(), Codes: codes}
}

// reach says what a check has looked at.
type reach struct {
	// content is true if the check read the content files, except for those in unreadContent.
	content       bool
	unreadContent map[string]bool
	// unreadOther is true if something else could not be read. Any fault may lie behind it.
	unreadOther bool
	// history is true if the object's history was compared in full with the known one.
	history bool
	// skipped reports whether a rule is off, or was stopped by a fault of the object's root.
	skipped func(code string) bool
}

// clears reports whether the check would have found a fault again.
func (r *reach) clears(f *fault) bool {
	rule := ruleOf(f.code)
	switch {
	case r.unreadOther || r.skipped(f.code):
		return false
	case trait.Has(rule, trait.NeedsHistory):
		return r.history
	case f.flags&needsContent == 0:
		return true
	case isUnchecked(rule):
		return r.content // what is still unread has been found again
	default:
		// Ledger format 1 has no paths, so such a fault may be in any file.
		return r.content && !r.unreadContent[f.path] && (f.path != "" || len(r.unreadContent) == 0)
	}
}

// merge returns the faults that stand after a check: those that it found, and the stored ones that it did not clear.
func merge(stored, found faults, r *reach) faults {
	if len(stored) == 0 {
		return found
	}
	type place struct{ code, path string }
	firstAt := map[place]int{}
	for i, f := range slices.Backward(found) {
		firstAt[place{f.code, f.path}] = i
	}
	merged := slices.Clone(found)
	for _, f := range stored {
		if i, foundAgain := firstAt[place{f.code, f.path}]; foundAgain {
			merged[i].flags |= f.flags & needsContent
		} else if !r.clears(&f) {
			f.flags |= carried
			merged = append(merged, f)
		}
	}
	return merged
}

func (f *fault) texts() [8]*string {
	return [...]*string{
		&f.code, &f.path, &f.key, &f.message, &f.blocked, &f.blockedUnlessIgnored, &f.droppedCode, &f.behindSince,
	}
}

// storeIn writes each fault as its texts and then its flags.
func (fs faults) storeIn(o *ledger.Object) {
	var data []byte
	for i := range fs {
		for _, text := range fs[i].texts() {
			data = pack.AppendText(data, *text)
		}
		data = pack.AppendNumber(data, int(fs[i].flags))
	}
	o.Codes, o.Faults = strings.Join(fs.codes(), " "), string(data)
}

var errDamagedFaults = errors.New("the stored faults of an object are damaged; restore the ledger from a copy")

// storedFaults reads what storeIn wrote. An object from ledger format 1 has only codes.
func storedFaults(o *ledger.Object) (all faults, err error) {
	if o.Faults == "" {
		for code := range strings.FieldsSeq(o.Codes) {
			f, rule := fault{code: code}, ruleOf(code)
			f.flags.set(needsContent, trait.Has(rule, trait.ReadsContent) || isUnchecked(rule))
			all = append(all, f)
		}
		return all, nil
	}
	in := pack.NewReader(o.Faults)
	for in.More() {
		var f fault
		for _, text := range f.texts() {
			*text = in.Text()
		}
		f.flags = faultFlags(in.Number())
		all = append(all, f)
	}
	if in.Failed() {
		return nil, errDamagedFaults
	}
	return all, nil
}
