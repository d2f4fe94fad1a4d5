package nightmodel

import "slices"

// Night holds the options of one night's job.
type Night struct {
	Budget            string   `json:",omitempty"`
	NoFixity, Recheck bool     `json:",omitempty"`
	Select, Ignore    []string `json:",omitempty"`
	FailOnWarning     bool     `json:",omitempty"`
	// IgnoreDamageOf is the id of an object whose E092 the config ignores.
	IgnoreDamageOf string `json:",omitempty"`
	// StrayIsWarning has the config lower E001 to a warning.
	StrayIsWarning bool `json:",omitempty"`
	// Baseline hides what a run without a ledger finds tonight.
	Baseline bool `json:",omitempty"`
}

// RandomNight picks a budget and a policy.
func (s *Store) RandomNight() Night {
	n := Night{Budget: pick(s, "", "1B", "1%", "1%", "50%"), NoFixity: s.random.IntN(8) == 0}
	if s.random.IntN(10) == 0 && s.hasLedgers {
		n.Recheck, n.Budget = true, ""
	}
	switch s.random.IntN(14) {
	case 0, 1:
		n.Select = []string{pick(s, "E092", "E001", "HIS001")}
	case 2, 3:
		n.Ignore = []string{pick(s, "E092", "E001", "HIS001", "HIS003")}
	case 4:
		n.Ignore = []string{"E092", "E001", "HIS001", "HIS002", "HIS003"}
	case 5, 6:
		n.FailOnWarning = true
	case 7:
		n.IgnoreDamageOf = pick(s, s.objects...).id
	case 8:
		n.StrayIsWarning = true
	case 9:
		n.Baseline = true
	}
	return n
}

func (n Night) readsContent() bool {
	return !n.NoFixity && (n.Select == nil || slices.Contains(n.Select, "E092"))
}

func (n Night) hasPolicy() bool {
	return n.Select != nil || n.Ignore != nil || n.IgnoreDamageOf != "" || n.StrayIsWarning || n.Baseline
}

// effect says whether a known fault must, and whether it may, keep the night from being green.
func (n Night) effect(id string, fault Fault) (must, may bool) {
	code := codes[fault]
	switch {
	case fault == unreadable:
		return n.readsContent(), true
	case fault == emptied: // if policy hides it, the checks that it stopped may still be wanted
		return n.Select == nil && !n.Baseline, true
	case n.Select != nil && !slices.Contains(n.Select, code), slices.Contains(n.Ignore, code):
		return false, false
	case code == "E092" && id == n.IgnoreDamageOf:
		return false, false
	case fault.isWarning() || fault == stray && n.StrayIsWarning:
		return n.FailOnWarning, n.FailOnWarning
	default:
		return !n.Baseline || fault.isHistory() || fault == lost, true
	}
}
