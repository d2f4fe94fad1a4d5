package ledger

import (
	"fmt"
	"strings"
)

// Times are the limits by which objects are counted, in seconds since 1970.
type Times struct {
	// Overdue is the time up to which an object is overdue. Zero means that none is.
	Overdue int64
	// Future is the time after which a stored time is not believed.
	Future int64
	// Since are the times for Counts.VerifiedSince.
	Since []int64
}

// isOverdue takes the Overdue and Future of Times as its first two arguments.
const isOverdue = "?1 != 0 AND (age_from <= ?1 OR age_from > ?2) AND errors = '' AND NOT incomplete"

// Overdue returns the numbers of a copy's present objects that have no problem, and were not read in time.
func (t Tables) Overdue(copyNumber int64, times Times) ([]int64, error) {
	return t.numbersWhere(isOverdue+" AND +copy = ?3 AND state = ?4", times.Overdue, times.Future, copyNumber, Present)
}

// Counts sum up the objects of a copy. All but Gone count only those that are present.
type Counts struct {
	Objects, Verified, Waived, Failed, Unread, Gone int
	NeverVerified, Overdue                          int
	Bytes                                           int64
	// Oldest is the earliest of the objects' last good verifications, or zero.
	Oldest int64
	// VerifiedSince counts, for each of Times.Since, the objects whose last good verification is not older.
	VerifiedSince []int
}

// Count counts the objects of a copy.
func (t Tables) Count(copyNumber int64, times Times) (Counts, error) {
	c := Counts{VerifiedSince: make([]int, len(times.Since))}
	args := []any{times.Overdue, times.Future, copyNumber}
	into := []any{&c.Objects, &c.Bytes, &c.Oldest, &c.Verified, &c.NeverVerified, &c.Overdue}
	var bands strings.Builder
	for i, since := range times.Since {
		args, into = append(args, since), append(into, &c.VerifiedSince[i])
		fmt.Fprintf(&bands, ", count(*) FILTER (WHERE verified BETWEEN ?%d AND ?2)", len(args))
	}
	_, err := collect(t, func(*struct{}) []any { return into }, `SELECT count(*), coalesce(sum(max(bytes, 0)), 0),
		coalesce(min(verified) FILTER (WHERE verified BETWEEN 1 AND ?2), 0),
		count(*) FILTER (WHERE condition = 'verified' AND verified <= ?2), count(*) FILTER (WHERE verified = 0),
		count(*) FILTER (WHERE `+isOverdue+`)`+bands.String()+
		" FROM objects WHERE +copy = ?3 AND state = 'present'", args...)
	if err != nil {
		return c, err
	}
	// These are few as a rule. A second query finds them faster than four more filters on each row.
	_, err = collect(t, func(*struct{}) []any { return []any{&c.Waived, &c.Failed, &c.Unread, &c.Gone} }, `SELECT
		count(*) FILTER (WHERE condition = 'waived'), count(*) FILTER (WHERE condition = 'failed'),
		count(*) FILTER (WHERE condition = 'incomplete'),
		count(*) FILTER (WHERE state = 'gone' OR state = 'missing' AND errors != '')
		FROM objects WHERE condition != 'verified' AND +copy = ?`, copyNumber)
	return c, err
}
