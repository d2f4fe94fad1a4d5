// Package audit is the mode of --ledger, and the logic of the ledger command.
//
// It keeps one rule: a run passes only if a full run under the same policy would pass, as far as the ledger knows.
// A budget delays reading, but nothing that was seen is forgotten. Three decisions follow from that rule.
//
//   - The ledger stores faults as they were before policy. Each run applies its own policy to them (policy.go).
//   - A fault is cleared only by a check that would have found it again (faults.go).
//   - Every change of a stored object goes through one pure function, which also gives its condition (transition.go).
//
// The ledger has one row for each object of each copy of the store (copies.go). Verifications and faults belong to
// that row. History belongs to the id, so an object is also compared with the other rows that have its id (locate.go).
//
// A run has these steps:
//
//  1. With a budget or --recheck, it surveys all objects and chooses some (survey.go, queue.go).
//  2. It records each object that the engine checks (record.go).
//  3. It looks for the known objects that it did not meet (reconcile.go).
//  4. It reports what only the ledger knows (open_problems.go).
package audit
