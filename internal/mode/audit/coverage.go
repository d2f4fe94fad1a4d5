package audit

import (
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/ledger"
	"github.com/ocfl-lint/ocfl-lint/report"
)

// Coverage says how well the runs so far cover a store. [report.Ledger] explains the fields.
type Coverage struct {
	Objects       int `json:"objects"`
	Verified      int `json:"verified"`
	Unverified    int `json:"unverified"`
	Waived        int `json:"waived"`
	Failed        int `json:"failed"`
	Unread        int `json:"unread"`
	Gone          int `json:"gone"`
	NeverVerified int `json:"neverVerified"`
	Overdue       int `json:"overdue"`
	DuplicateIDs  int `json:"duplicateIds"`
	// Bytes is the size of the content, as far as it has been read.
	Bytes          int64            `json:"bytes"`
	OldestVerified time.Time        `json:"oldestVerified,omitzero"`
	Ages           []report.AgeBand `json:"ages"`
}

// bandDays has the upper ends of the age bands. A last band without one follows.
var bandDays = []int{1, 7, 30, 90, 180, 365}

// clockSkew is how far a stored time may lie ahead of the clock, and still be believed.
const clockSkew = 10 * time.Minute

// limitsAt returns the limits for counting at a time. maxAge is in seconds, and zero means none.
func limitsAt(now time.Time, maxAge int64) ledger.Times {
	times := ledger.Times{Future: now.Add(clockSkew).Unix()}
	if maxAge > 0 {
		times.Overdue = now.Unix() - maxAge
	}
	for _, days := range bandDays {
		times.Since = append(times.Since, now.UTC().AddDate(0, 0, -days).Unix())
	}
	return times
}

// coverageOf counts the objects of a copy, and returns those that share an id.
func coverageOf(t ledger.Tables, copyNumber int64, times ledger.Times) (Coverage, []Duplicate, error) {
	n, err := t.Count(copyNumber, times)
	if err != nil {
		return Coverage{}, nil, err
	}
	refs, err := t.Duplicates(copyNumber)
	var duplicates []Duplicate
	for i, ref := range refs {
		if i == 0 || ref.ID != refs[i-1].ID {
			duplicates = append(duplicates, Duplicate{ID: ref.ID})
		}
		last := &duplicates[len(duplicates)-1]
		last.Paths = append(last.Paths, ref.Path)
	}
	c := Coverage{
		Objects: n.Objects, Verified: n.Verified, Waived: n.Waived, Failed: n.Failed, Unread: n.Unread, Gone: n.Gone,
		Unverified:    n.Objects - n.Verified - n.Waived - n.Failed - n.Unread,
		NeverVerified: n.NeverVerified, Overdue: n.Overdue, DuplicateIDs: len(duplicates),
		Bytes: n.Bytes, OldestVerified: timeOf(n.Oldest),
	}
	younger := 0
	for i, days := range bandDays {
		c.Ages = append(c.Ages, report.AgeBand{MaxDays: days, Objects: n.VerifiedSince[i] - younger})
		younger = n.VerifiedSince[i]
	}
	// The last band also has the verifications whose time is in the future.
	c.Ages = append(c.Ages, report.AgeBand{Objects: n.Objects - n.NeverVerified - younger})
	return c, duplicates, err
}

func (c *Coverage) add(other *Coverage) {
	c.Objects += other.Objects
	c.Verified += other.Verified
	c.Unverified += other.Unverified
	c.Waived += other.Waived
	c.Failed += other.Failed
	c.Unread += other.Unread
	c.Gone += other.Gone
	c.NeverVerified += other.NeverVerified
	c.Overdue += other.Overdue
	c.DuplicateIDs += other.DuplicateIDs
	c.Bytes += other.Bytes
	oldest := other.OldestVerified
	if !oldest.IsZero() && (c.OldestVerified.IsZero() || oldest.Before(c.OldestVerified)) {
		c.OldestVerified = oldest
	}
	for i, band := range other.Ages {
		if i == len(c.Ages) {
			c.Ages = append(c.Ages, report.AgeBand{MaxDays: band.MaxDays})
		}
		c.Ages[i].Objects += band.Objects
	}
}

func (c *Coverage) forReport() *report.Ledger {
	return &report.Ledger{
		Objects: c.Objects, Verified: c.Verified, Unverified: c.Unverified, Waived: c.Waived, Failed: c.Failed,
		Unread: c.Unread, Gone: c.Gone, NeverVerified: c.NeverVerified, Overdue: c.Overdue,
		DuplicateIDs: c.DuplicateIDs, OldestVerified: c.OldestVerified, Ages: c.Ages,
	}
}

// timeOf turns a stored time into a time, and zero into the zero time.
func timeOf(seconds int64) time.Time {
	if seconds == 0 {
		return time.Time{}
	}
	return time.Unix(seconds, 0).UTC()
}
