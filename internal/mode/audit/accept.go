package audit

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/catalog"
	"github.com/ocfl-lint/ocfl-lint/internal/codes"
	"github.com/ocfl-lint/ocfl-lint/internal/history"
	"github.com/ocfl-lint/ocfl-lint/internal/ledger"
)

// Decision says that the open problems of an object are accepted.
type Decision struct {
	Time       time.Time
	Reason, By string
	// Codes limits it to some codes or families. Without any, it settles all that the latest run reported.
	Codes []string
}

// Acceptance says what a decision settled for one object.
type Acceptance struct {
	ID   string `json:"id,omitzero"`
	Copy string `json:"copy"`
	Path string `json:"path"`
	// Accepted holds phrases such as "that it is gone", and Codes has their codes.
	Accepted []string `json:"accepted"`
	Codes    []string `json:"codes"`
}

// Accept records a decision on the objects with some ids or paths, in the copies that the latest run checked.
// It settles something for each name, or else changes nothing.
//
// A gone object is no longer expected. A changed history becomes the known one. Faults no longer stand, until a check
// finds them again. The age of an overdue object starts again. None of this counts as a verification.
func Accept(db *ledger.Ledger, d Decision, names ...string) (all []Acceptance, err error) {
	if d.Codes, err = acceptableCodes(d.Codes); err != nil {
		return nil, err
	}
	err = withView(db, d.Time, func(v *view) error {
		for _, name := range sortedSet(slices.Clone(names)) {
			settled, err := d.accept(v, name)
			if err != nil {
				return err
			}
			all = append(all, settled...)
		}
		return nil
	})
	return all, err
}

func acceptableCodes(lists []string) (names []string, err error) {
	for _, list := range lists {
		for name := range strings.SplitSeq(strings.ToUpper(list), ",") {
			name = strings.TrimSpace(name)
			if err := catalog.CheckKnown(name); err != nil {
				return nil, fmt.Errorf("--code: %w", err)
			}
			if isUnchecked(catalog.Rule(name)) {
				return nil, fmt.Errorf("--code: %s %s", name, cannotBeAccepted)
			}
			names = append(names, name)
		}
	}
	return names, nil
}

const cannotBeAccepted = "means that something was not checked, and that cannot be accepted; " +
	"make it readable and run with --recheck, or exclude the object in the config"

func (d *Decision) accept(v *view, name string) (settled []Acceptance, err error) {
	found, err := v.named(name)
	if err != nil {
		return nil, err
	}
	var (
		batch  ledger.Batch
		others []string
	)
	at := moment{v.runs[len(v.runs)-1].Number, d.Time.Unix()}
	for i := range found {
		o := &found[i]
		if !v.isCurrent(o.Copy) || o.State == ledger.Closed {
			continue
		}
		s, err := d.settle(o, v.limits)
		if err != nil {
			return nil, err
		}
		if len(s.phrases) == 0 {
			others = append(others, strings.Fields(o.Codes)...)
			continue
		}
		s.detail = fmt.Sprintf("%s, by %s: %s", strings.Join(s.phrases, " and "), d.By, d.Reason)
		u := updateOf(o).apply(at, s.accepted)
		if s.closes {
			u.apply(at, departed{state: ledger.Closed})
		}
		batch.Add(&u.Object, o, u.events...)
		settled = append(settled, Acceptance{o.ID, v.copies[v.copyIndex(o.Copy)].Address, o.Path, s.phrases, s.codes})
		if s.history != nil {
			if err := s.adoptInOtherCopies(v, &batch, o, at); err != nil {
				return nil, err
			}
		}
	}
	if len(settled) == 0 {
		return nil, d.nothingToAccept(name, sortedSet(others))
	}
	return settled, v.Write(&batch)
}

func (d *Decision) nothingToAccept(name string, others []string) error {
	switch {
	case len(d.Codes) > 0 && len(others) > 0:
		return fmt.Errorf("%q has no open problem under %s; it has %s",
			name, strings.Join(d.Codes, ", "), strings.Join(others, ", "))
	case anyCode(strings.Join(others, " "), isUnchecked):
		return fmt.Errorf("every open problem of %q %s", name, cannotBeAccepted)
	default:
		return fmt.Errorf("%q has no open problem; a change can be accepted once a run has reported it", name)
	}
}

// decisionEffect is what a decision does to one object.
type decisionEffect struct {
	accepted
	closes         bool
	phrases, codes []string
}

func (s *decisionEffect) add(phrase string, codes ...string) {
	s.phrases, s.codes = append(s.phrases, phrase), sortedSet(append(s.codes, codes...))
}

func (d *Decision) names(code string) bool {
	return slices.ContainsFunc(d.Codes, func(name string) bool { return codes.Matches(name, code) })
}

func (d *Decision) settle(o *ledger.Object, limits ledger.Times) (s decisionEffect, err error) {
	if s.remaining, err = storedFaults(o); err != nil {
		return s, err
	}
	all := len(d.Codes) == 0
	if o.State == ledger.Gone || o.State == ledger.Displaced {
		if s.closes = all || d.names("HIS003"); s.closes {
			s.add("that it is gone", "HIS003")
		}
		return s, nil
	}
	s.overdue = (all || d.names("HIS004")) && o.State == ledger.Present && limits.Overdue != 0 &&
		(o.AgeFrom <= limits.Overdue || o.AgeFrom > limits.Future)
	reported := strings.Fields(o.Errors)
	settles := func(f *fault) bool {
		switch {
		case isUnchecked(ruleOf(f.code)):
			return false
		case all && len(reported) == 0 && !s.overdue: // only errors that policy hides can be meant
			return isError(ruleOf(f.code))
		default:
			return d.names(f.code) || (all || slices.Contains(d.Codes, "HIS005")) && slices.Contains(reported, f.code)
		}
	}
	if settled := s.remaining.where(settles); len(settled) > 0 {
		s.remaining = s.remaining.where(func(f *fault) bool { return !settles(f) })
		if err := s.adoptHistory(o, settled.codes()); err != nil {
			return s, err
		}
		summary := settled.summary()
		s.add("its errors ("+strings.Join(summary.Codes, " ")+summary.Where()+")", summary.Codes...)
		s.closes = o.State == ledger.Missing
	}
	if s.overdue {
		s.add("that it is overdue", "HIS004")
	}
	return s, nil
}

// adoptHistory makes the rewritten versions the known ones for HIS001, and drops the lost versions for HIS002.
func (s *decisionEffect) adoptHistory(o *ledger.Object, settled []string) error {
	rewrite, rollback := slices.Contains(settled, "HIS001"), slices.Contains(settled, "HIS002")
	if o.Disputed == "" || !rewrite && !rollback {
		return nil
	}
	known, err := history.Decode(o.ID, o.History)
	if err != nil {
		return err
	}
	seen, err := history.Decode(o.ID, o.Disputed)
	if err != nil {
		return err
	}
	switch remaining := s.remaining.codes(); {
	case slices.Contains(remaining, "HIS001"):
		s.history, s.stillDisputed = known.First(len(seen.Versions)), true
	case slices.Contains(remaining, "HIS002"):
		lost := known.Versions[min(len(seen.Versions), len(known.Versions)):]
		s.history, s.stillDisputed = &history.Record{ID: o.ID, Versions: slices.Concat(seen.Versions, lost)}, true
	default:
		s.history = seen
	}
	s.add("its changed history, up to " + seen.Head())
	return nil
}

// adoptInOtherCopies gives an accepted history to the object's other copies, since history belongs to the id.
// A replica in the latest run keeps its later versions, and a contradiction of its own needs a decision of its own.
func (s *decisionEffect) adoptInOtherCopies(v *view, batch *ledger.Batch, o *ledger.Object, at moment) error {
	sameID, err := v.WithID(o.ID)
	for i := range sameID {
		other := &sameID[i]
		if other.Copy == o.Copy || other.State == ledger.Closed || other.History == "" ||
			v.isCurrent(other.Copy) && (other.Disputed != "" || !slices.Contains(s.codes, "HIS001")) {
			continue
		}
		known, err := history.Decode(other.ID, other.History)
		if err != nil {
			return err
		}
		u := updateOf(other).apply(at, learned{s.history.First(len(known.Versions))})
		batch.Add(&u.Object, other)
	}
	return err
}
