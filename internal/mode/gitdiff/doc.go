// Package gitdiff is the mode of --staged and --changed-since. It checks only the objects in which git sees a change,
// and compares each with its earlier state.
//
// A run first asks git for a [diff]: the files to check, and how they differ from a base commit. A merge has a base
// for each parent. It then reads the inventories that the base has for the changed objects. During the walk, each
// object is paired with the one that was at its path, or else by its id with one that has left another path. An
// object of the base that finds no partner is gone.
//
// Where a comparison is due and git lacks what it needs, the run says so in the summary's HistoryGaps.
package gitdiff
