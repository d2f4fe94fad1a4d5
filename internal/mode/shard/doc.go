// Package shard splits a run's objects among several runs, and merges their reports.
//
// Every shard walks the whole hierarchy and reports on it, but reads only its own objects. Its JSON report carries a
// private state with what a merge needs:
//
//   - the position of each finding in a whole run, so that the merge gives that order and drops repeats;
//   - the ids of its objects, so that the merge can find duplicate ids;
//   - the ignore and baseline entries that it did not use, so that the merge can tell which no shard used;
//   - the part of its policy that concerns the faults which only the merge can find.
//
// So a merge needs neither the store nor the config. It reads one report at a time into a spool, and then streams the
// findings of all shards from there in order. The JSON names of the state are a stored format.
package shard
