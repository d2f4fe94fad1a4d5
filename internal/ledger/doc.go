// Package ledger stores what earlier runs saw, in an SQLite file. It has the tables, their migrations, the queries
// and the lock. It makes no decisions: those are in internal/mode/audit. docs/ledger.md describes the file.
//
// A [Copy] is the store at one address, and an [Object] is one object of one copy. Its path leads from the top of
// the copy, and is "." for a lone object. An [Event] is something that happened to an object, and a [Run] is an entry
// in the log of runs.
//
// A ledger may hold millions of objects. So queries read them a page at a time, a [PathIndex] reads ahead of a walk,
// and a [Writer] commits many changes at once in the background.
package ledger
