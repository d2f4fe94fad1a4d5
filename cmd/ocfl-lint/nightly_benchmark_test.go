package main

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"
)

// timeNight runs the command on a nightlySite, whose damage gives exit status 1.
func timeNight(b *testing.B, dir string, args ...string) time.Duration {
	b.Helper()
	started := time.Now()
	if r := runCommand(b, dir, append(args, "store")...); r.status > 1 {
		b.Fatalf("%+v", r)
	}
	return time.Since(started)
}

// BenchmarkLedgerCost gives the time with a ledger as a share of that without.
func BenchmarkLedgerCost(b *testing.B) {
	dir := nightlySite(b, 10_000, 2<<10)
	var without, first, later time.Duration
	for b.Loop() {
		without += timeNight(b, dir)
		first += timeNight(b, dir, "--ledger", "l.db")
		later += timeNight(b, dir, "--ledger", "l.db")
		if err := os.Remove(filepath.Join(dir, "l.db")); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(first.Seconds()/without.Seconds(), "first/without")
	b.ReportMetric(later.Seconds()/without.Seconds(), "later/without")
}

// BenchmarkShardCost gives the mean time of one shard of four as a share of the whole run's.
func BenchmarkShardCost(b *testing.B) {
	const count = 4
	dir := nightlySite(b, 96, 8<<20)
	var whole, shards time.Duration
	for b.Loop() {
		whole += timeNight(b, dir)
		for i := range count {
			shards += timeNight(b, dir, "--shard", fmt.Sprintf("%d/%d", i, count))
		}
	}
	b.ReportMetric(shards.Seconds()/count/whole.Seconds(), "shard/whole")
}
