package policy

import (
	"fmt"
	"maps"
	"strings"
	"sync/atomic"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/catalog"
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/check/trait"
	"github.com/ocfl-lint/ocfl-lint/internal/config"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// Policy decides which findings are shown, and how severe they are. It is safe for concurrent use.
type Policy struct {
	config *config.Config
	// unwanted holds the codes that --select and --ignore leave out.
	unwanted map[string]bool
	// unselected holds those that only the selection leaves out.
	unselected map[string]bool
	// selectedByFlag holds the codes that --select names, which wins over the config.
	selectedByFlag map[string]bool
	// used says of each entry whether it has matched. The config's ignore entries come first, then the baseline's.
	used     []atomic.Bool
	baseline *baseline
	paths    []string
	off      trait.Set
	grace    time.Duration
}

// Flags are the parts of policy that the command line gives.
type Flags struct {
	Select, Ignore []string
	Baseline       string
	// Paths are what the run checks.
	Paths []string
	// Off holds the traits of the optional rules that this run does not check.
	Off trait.Set
	// Grace is how long replication may take.
	Grace time.Duration
}

// New returns the policy of a config, over which the flags win.
func New(cfg *config.Config, flags Flags) (*Policy, error) {
	p := &Policy{config: cfg, paths: flags.Paths, unwanted: map[string]bool{}, selectedByFlag: map[string]bool{}}
	selected, err := codesOf("--select", flags.Select)
	if err != nil {
		return nil, err
	}
	for _, code := range selected {
		p.selectedByFlag[code] = true
	}
	if len(selected) == 0 {
		selected = cfg.Select
	}
	p.off, p.grace = flags.Off, flags.Grace
	if err := p.checkSelection(selected); err != nil {
		return nil, err
	}
	p.keepOnly(selected)
	p.unselected = maps.Clone(p.unwanted)

	ignored, err := codesOf("--ignore", flags.Ignore)
	if err != nil {
		return nil, err
	}
	for _, name := range ignored {
		if catalog.Has(name, trait.CannotBeIgnored) {
			return nil, fmt.Errorf("--ignore: %s says that something was not checked, and cannot be ignored", name)
		}
		for _, rule := range catalog.Named(name) {
			p.unwanted[rule.Code], p.unselected[rule.Code] = true, false
		}
	}
	if p.baseline, err = readBaseline(flags.Baseline); err != nil {
		return nil, err
	}
	p.used = make([]atomic.Bool, len(cfg.Ignore)+len(p.baseline.entries))
	return p, nil
}

// codesOf returns the codes and families in upper case, also from lists like "E092,w005".
func codesOf(flag string, lists []string) (names []string, err error) {
	for _, list := range lists {
		for name := range strings.FieldsSeq(strings.ReplaceAll(strings.ToUpper(list), ",", " ")) {
			if err := catalog.CheckKnown(name); err != nil {
				return nil, fmt.Errorf("%s: %w", flag, err)
			}
			names = append(names, name)
		}
	}
	return names, nil
}

// keepOnly leaves out all codes but the selected ones. A code that is reported under other codes selects those too.
func (p *Policy) keepOnly(selected []string) {
	if len(selected) == 0 {
		return
	}
	for _, rule := range catalog.Rules() {
		p.unwanted[rule.Code] = !trait.Has(rule, trait.NotChecked|trait.AlwaysSelected)
	}
	for _, name := range selected {
		for _, rule := range catalog.Named(name) {
			delete(p.unwanted, rule.Code)
		}
		if rule := catalog.Named(name)[0]; rule.Code == name {
			for _, reportedAs := range rule.ReportedAs {
				delete(p.unwanted, reportedAs)
			}
		}
	}
}

// IsWithinGrace reports whether a fault is only a note, because replication may still be under way.
func (p *Policy) IsWithinGrace(fault *check.Fault) bool {
	return p.grace > 0 && !fault.BehindSince.IsZero() && time.Since(fault.BehindSince) < p.grace
}

// severityOf is severity for one fault, which may be only a note for now.
func (p *Policy) severityOf(fault *check.Fault) rules.Severity {
	if p.IsWithinGrace(fault) {
		return rules.Note
	}
	return p.severity(fault.Rule)
}

// severity returns a rule's severity under this policy.
func (p *Policy) severity(rule *rules.Rule) rules.Severity {
	if severity, changed := p.config.SeverityOf(rule.Code); changed && !trait.Has(rule, trait.NotChecked) {
		return rules.Severity(severity)
	}
	return rule.Severity
}

// hides reports whether a finding is hidden, and notes which entries matched it.
func (p *Policy) hides(f *rules.Finding) bool {
	hidden, entries := p.match(f)
	for _, entry := range entries {
		p.used[entry].Store(true)
	}
	return hidden
}

// match reports whether a finding is hidden, and which entries match it, as indexes of used.
func (p *Policy) match(f *rules.Finding) (hidden bool, entries []int) {
	if catalog.Has(f.Code, trait.CannotBeIgnored) {
		return false, nil
	}
	for _, entry := range p.baselineMatches(f) {
		hidden, entries = true, append(entries, len(p.config.Ignore)+entry.index)
	}
	for i, entry := range p.config.Ignore {
		if entry.Matches(f.Code, f.Path, f.Object) {
			entries = append(entries, i)
			hidden = hidden || p.applies(entry, f.Code)
		}
	}
	return hidden || p.unwanted[f.Code], entries
}

func (p *Policy) applies(entry config.Ignore, code string) bool {
	return !p.selectedByFlag[code] || entry.Path != nil || entry.Object != ""
}

// wantsAny reports whether a finding under one of some codes or families would be
// shown at a path. An empty path stands for anywhere.
func (p *Policy) wantsAny(names []string, path, object string) bool {
	for _, name := range names {
		for _, rule := range catalog.Named(name) {
			isOwnCheck := rule.Unobservable == "" && rule.ReportedAs == nil && !trait.Has(rule, trait.AlwaysSelected)
			if isOwnCheck && p.wants(rule.Code, path, object) {
				return true
			}
		}
	}
	return false
}

func (p *Policy) wants(code, path, object string) bool {
	for _, entry := range p.config.Ignore {
		if (path != "" || entry.Path == nil) && entry.Matches(code, path, object) && p.applies(entry, code) {
			return false
		}
	}
	return !p.unwanted[code] && !p.IsOff(code)
}

// WantsContent reports whether any finding would be shown that only reading content can give.
func (p *Policy) WantsContent() bool {
	return p.wantsAny(catalog.CodesWith(trait.ReadsContent), "", "")
}
