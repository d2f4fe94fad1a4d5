package shard

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/catalog"
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/policy"
)

// staleAfter is less than a day, so that it catches the report of the night before.
const staleAfter = 20 * time.Hour

func byEnd(a, b *shardReport) int { return a.Ended.Compare(b.Ended) }

// refuseOlderThan catches a night on which no shard ran. Their old reports would still agree with each other.
func (m *merge) refuseOlderThan(maxAge time.Duration) error {
	for _, s := range m.shards {
		if maxAge > 0 && time.Since(s.Ended) > maxAge {
			return fmt.Errorf("%s: this shard ended on %s, longer ago than --max-report-age allows", s.file,
				s.shownEnd())
		}
	}
	return nil
}

func (s *shardReport) shownEnd() string { return s.Ended.UTC().Format("2006-01-02 at 15:04 MST") }

// checkAges warns if shards without a run id ended so far apart that one may be from an earlier run.
func (m *merge) checkAges() policy.Result {
	first, last := slices.MinFunc(m.shards, byEnd), slices.MaxFunc(m.shards, byEnd)
	gap := last.Ended.Sub(first.Ended)
	if first.summary.Shard.RunID != "" || gap <= staleAfter {
		return policy.Result{}
	}
	message := fmt.Sprintf("the shard in %s ended on %s, %.0f hours before the one in %s",
		first.file, first.shownEnd(), gap.Hours(), last.file)
	return m.apply(staleFault(m.Paths, message), first.StalePolicy, last.StalePolicy)
}

// staleFault returns RUN010, at the first of a run's paths.
func staleFault(paths []string, message string) *policy.Batch {
	batch := &policy.Batch{Shown: cmp.Or(append(slices.Clip(paths), ".")...)}
	batch.Report(catalog.Rule("RUN010"), ocfl.Place{}, check.ListKey(), "%s", message).
		Hint("it may be left from an earlier run; give all shards of a run the same --run-id")
	return batch
}
