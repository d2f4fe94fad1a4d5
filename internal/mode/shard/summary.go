package shard

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/report"
)

// sumSummaries returns the summary of the whole run, without what follows from its findings.
func sumSummaries(shards []*shardReport) report.Summary {
	first := shards[0]
	sum := report.Summary{Complete: true, Paths: first.summary.Paths, NoFixity: first.summary.NoFixity}
	use := engine.ConfigUse{UnusedSchemas: maps.Clone(first.ConfigUse.UnusedSchemas)}
	for _, s := range shards {
		addSummary(&sum, s.summary)
		addConfigUse(&use, s.ConfigUse)
		sum.Started, sum.Ended = earlier(sum.Started, s.Started), earlier(sum.Ended, s.Ended)
		sum.Elapsed = max(sum.Elapsed, s.Ended.Sub(s.Started))
		sum.Partial = sum.Partial || s.ByID || s.Narrowed || s.summary.DeferredObjects > 0
	}
	use.AddRemarks(&sum)
	return sum
}

// earlier takes the zero time to mean unknown.
func earlier(a, b time.Time) time.Time {
	if a.IsZero() || !b.IsZero() && b.Before(a) {
		return b
	}
	return a
}

func addSummary(sum *report.Summary, s report.Summary) {
	sum.Objects += s.Objects
	sum.InvalidObjects += s.InvalidObjects
	sum.DeferredObjects += s.DeferredObjects
	sum.Suppressed += s.Suppressed
	sum.FilesVerified += s.FilesVerified
	sum.BytesVerified += s.BytesVerified
	sum.Requests += s.Requests
	sum.Complete = sum.Complete && s.Complete
	sum.Ledger = addLedger(sum.Ledger, s.Ledger)
	for i, c := range s.Copies {
		if i == len(sum.Copies) {
			sum.Copies = append(sum.Copies, report.Copy{Path: c.Path, Complete: true})
		}
		addCopy(&sum.Copies[i], c)
	}
	for _, remark := range s.Remarks {
		if !slices.Contains(sum.Remarks, remark) {
			sum.Remarks = append(sum.Remarks, remark)
		}
	}
	if s.Interrupted {
		sum.Remarks = append(sum.Remarks, fmt.Sprintf("Shard %d/%d was interrupted.", s.Shard.Index, s.Shard.Count))
	}
}

func addCopy(sum *report.Copy, c report.Copy) {
	sum.Objects += c.Objects
	sum.InvalidObjects += c.InvalidObjects
	sum.MissingObjects += c.MissingObjects
	sum.BehindObjects += c.BehindObjects
	sum.DifferingObjects += c.DifferingObjects
	sum.FilesVerified += c.FilesVerified
	sum.BytesVerified += c.BytesVerified
	sum.Complete = sum.Complete && c.Complete
	sum.Ledger = addLedger(sum.Ledger, c.Ledger)
}

// addLedger takes nil to mean no ledger.
func addLedger(sum, part *report.Ledger) *report.Ledger {
	if part == nil {
		return sum
	}
	sum = cmp.Or(sum, &report.Ledger{})
	sum.Objects += part.Objects
	sum.Verified += part.Verified
	sum.Unverified += part.Unverified
	sum.Waived += part.Waived
	sum.Failed += part.Failed
	sum.Unread += part.Unread
	sum.Gone += part.Gone
	sum.NeverVerified += part.NeverVerified
	sum.Overdue += part.Overdue
	sum.DuplicateIDs += part.DuplicateIDs
	sum.OldestVerified = earlier(sum.OldestVerified, part.OldestVerified)
	for i, band := range part.Ages {
		if i == len(sum.Ages) {
			sum.Ages = append(sum.Ages, report.AgeBand{MaxDays: band.MaxDays})
		}
		sum.Ages[i].Objects += band.Objects
	}
	return sum
}

// addConfigUse keeps the schemas that no shard has used, each with the first property that resembles it.
func addConfigUse(sum *engine.ConfigUse, part engine.ConfigUse) {
	sum.Excluded = sum.Excluded || part.Excluded
	for schema, property := range sum.UnusedSchemas {
		if other, unused := part.UnusedSchemas[schema]; !unused {
			delete(sum.UnusedSchemas, schema)
		} else if other != "" && (property == "" || other < property) {
			sum.UnusedSchemas[schema] = other
		}
	}
}
