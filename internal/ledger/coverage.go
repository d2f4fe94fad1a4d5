package ledger

import (
	"strings"
	"time"
)

// Coverage says how well the runs so far cover the objects that are in the store.
type Coverage struct {
	Objects       int `json:"objects"`
	NeverVerified int `json:"neverVerified"`
	Failed        int `json:"failed"`
	// Bytes is the size of the content, as far as it has been read.
	Bytes int64 `json:"bytes"`
	// OldestVerified is the earliest of the objects' last good verifications.
	OldestVerified time.Time `json:"oldestVerified,omitzero"`
	// Ages counts the verified objects by the age of that verification, youngest first.
	Ages []AgeBand `json:"ages"`
}

// AgeBand counts the objects that are older than the band before it and at most
// MaxDays old. The last band has no upper end, and its MaxDays is zero.
type AgeBand struct {
	MaxDays int `json:"maxDays,omitzero"`
	Objects int `json:"objects"`
}

// Coverage describes the ledger at a time. During a run it comes after Leftovers or End.
func (l *Ledger) Coverage(now time.Time) (Coverage, error) {
	c, err := coverage(l.db, now)
	return c, l.explain(err)
}

func coverage(q querier, now time.Time) (Coverage, error) {
	c := Coverage{Ages: []AgeBand{{MaxDays: 1}, {MaxDays: 7}, {MaxDays: 30}, {MaxDays: 90}, {MaxDays: 180}, {MaxDays: 365}, {}}}
	query := `SELECT count(*), count(*) FILTER (WHERE verified = 0), count(*) FILTER (WHERE errors != ''),
		coalesce(sum(max(bytes, 0)), 0), min(nullif(verified, 0))` +
		strings.Repeat(", count(*) FILTER (WHERE verified >= ?)", len(c.Ages))
	into := []any{&c.Objects, &c.NeverVerified, &c.Failed, &c.Bytes, (*storedTime)(&c.OldestVerified)}
	var args []any
	for i, band := range c.Ages {
		since := int64(1)
		if band.MaxDays > 0 {
			since = now.UTC().AddDate(0, 0, -band.MaxDays).Unix()
		}
		into, args = append(into, &c.Ages[i].Objects), append(args, since)
	}
	err := q.QueryRow(query+" FROM objects WHERE state = ?", append(args, present)...).Scan(into...)
	for i := len(c.Ages) - 1; i > 0; i-- {
		c.Ages[i].Objects -= c.Ages[i-1].Objects
	}
	return c, err
}
