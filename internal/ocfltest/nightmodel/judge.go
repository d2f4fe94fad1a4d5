package nightmodel

import (
	"errors"
	"fmt"
)

// Result is what the report of a night said, after a merge if there are shards.
type Result struct {
	Green bool
	// Verified is the number of objects that the ledger calls verified.
	Verified int
	// Codes has the codes of the findings for each object id.
	Codes map[string][]string
}

// CheckResult returns an error if the result is wrong for a night whose runs all reached their end, and were observed.
func (s *Store) CheckResult(n Night, result Result) error {
	s.lastNight, s.hasLedgers = &n, true
	if n.Budget != "" && n.readsContent() {
		s.stoppedRuns = 0
	}
	var mustFail error
	mayFail, mayBeVerified := false, 0
	for _, o := range s.objects {
		if o.faults.has(lost) && o.knownVersions > 0 && !n.Recheck {
			o.seen[lost] = o.faults[lost]
		}
		if err := o.checkCodes(result.Codes[o.id]); err != nil {
			return err
		}
		for fault := range o.standing() {
			if must, _ := n.effect(o.id, fault); must {
				mustFail = fmt.Errorf("the night is green, but %s has a known fault: %s", o.id, fault)
			}
		}
		mayFail = mayFail || o.mayFail(n)
		if !o.hasKnownError(n) {
			mayBeVerified++
		}
	}
	if mustFail != nil {
		s.Tested["red"]++
	} else if !mayFail {
		s.Tested["green"]++
	}
	switch {
	case result.Green && mustFail != nil:
		return mustFail
	case !result.Green && !mayFail:
		return errors.New("the night is not green, but no fault can be known that tonight's policy shows")
	case result.Verified > mayBeVerified:
		return fmt.Errorf("%d objects count as verified, but only %d have no error", result.Verified, mayBeVerified)
	}
	return nil
}

func (o *object) mayFail(n Night) bool {
	for fault := range o.maybeSeen {
		if _, may := n.effect(o.id, fault); may && o.maybeSeen.has(fault) {
			return true
		}
	}
	return false
}

// hasKnownError reports whether a fault stands that is an error, even if policy hides it.
func (o *object) hasKnownError(n Night) bool {
	for fault := range o.standing() {
		if !fault.isWarning() && (fault != stray || !n.StrayIsWarning) {
			return true
		}
	}
	return false
}

// checkCodes returns an error for a finding that no fault explains.
func (o *object) checkCodes(reported []string) error {
	explained := map[string]bool{}
	for fault := range o.maybeSeen {
		if o.maybeSeen.has(fault) {
			explained[codes[fault]], explained["HIS005"] = true, true
		}
	}
	if explained["RUN008"] = explained["RUN001"]; o.maybeSeen.has(emptied) {
		return nil // that can give many codes
	}
	for _, code := range reported {
		if !explained[code] {
			return fmt.Errorf("%s has %s, but no fault that explains it", o.id, code)
		}
	}
	return nil
}
