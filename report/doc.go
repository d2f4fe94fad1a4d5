// Package report writes findings in each of ocfl-lint's output formats, and reads the JSON format back.
//
// Get a [Writer] from [NewWriter], give it each finding, and finish with the run's [Summary]. No writer's memory
// grows with the number of findings: a format either streams them, or keeps only the most important ones.
//
// Each format has a file of its own, and a line in the table in writer.go. They share these parts:
//
//   - wording.go, ledger.go and table.go turn a Summary into sentences and tables, so that all formats agree;
//   - entry.go makes a finding safe to show, since its names and ids come from the store;
//   - tally.go counts findings by rule;
//   - fold.go and lost.go hide repeats from human readers;
//   - shortlist.go chooses the findings for a format that has a size limit.
package report
