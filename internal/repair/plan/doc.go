// Package plan works out how a directory can be repaired. It reads, and never writes.
//
// A step needs proof. For an object, the planner first looks for an inventory that it can trust: one that matches a
// sidecar (trust.go). All else follows from that inventory: its other copies (inventories.go), the content
// (content.go), the declaration, and which files are not part of the object (junk.go). Each source is hashed
// before it enters the plan, whatever a check has said about it. Where proof is lacking, the plan has a note that
// says why the fault stays. The only steps without proof are those that the user asks for: edits (edits.go), and
// the logs and extension files of an object that is restored (restore.go).
//
// The steps are in an order in which the plan can be stopped after any one of them. A new plan for what is then on
// storage consists of the remaining steps. There is no journal.
package plan
