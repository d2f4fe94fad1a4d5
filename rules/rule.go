// Package rules defines what ocfl-lint looks for and what it finds. Each
// package beneath it is one family of rules, and exports only its checks.
package rules

import "github.com/ocfl-lint/ocfl-lint/internal/codes"

// Severity says how much a finding matters.
type Severity string

// The severities.
const (
	Error   Severity = "error"   // a broken MUST
	Warning Severity = "warning" // a broken SHOULD, or a likely mistake
	Note    Severity = "note"    // information
)

// Reaches reports whether s is as severe as threshold, or more. Nothing reaches
// a threshold that is not one of the three severities.
func (s Severity) Reaches(threshold Severity) bool {
	switch threshold {
	case Error:
		return s == Error
	case Warning:
		return s == Error || s == Warning
	default:
		return threshold == Note
	}
}

// Rule describes one kind of fault. The explain command, the help in reports
// and docs/rules.md are all made from it.
type Rule struct {
	// Code is permanent, such as "E092" or "OVP010".
	Code     string   `json:"code"`
	Severity Severity `json:"severity"`
	// Title names the fault in one line, without a full stop.
	Title string `json:"title"`
	// Explanation says what is required, and why it matters.
	Explanation string `json:"explanation"`
	// Remedy says what the user can do.
	Remedy   string   `json:"remedy"`
	Citation Citation `json:"citation"`
	// Versions lists the OCFL versions that the rule holds for. Empty means all.
	Versions []string `json:"versions,omitempty"`
	// ReportedAs lists the codes under which this rule's faults are reported,
	// where the specification has several codes for one fault.
	ReportedAs []string `json:"reportedAs,omitempty"`
	// Unobservable gives the reason why files cannot show this rule's faults.
	Unobservable string `json:"unobservable,omitempty"`
}

// Citation says where a rule comes from.
type Citation struct {
	Text string `json:"text"`
	URL  string `json:"url"`
}

// String returns the code.
func (r Rule) String() string { return r.Code }

// Family returns the letters of the code, such as "E" or "OVP".
func (r Rule) Family() string { return codes.Family(r.Code) }
