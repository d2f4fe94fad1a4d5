// Package history finds what has changed in an object that should never change.
//
// [Of] reduces an object to a [Record], which has a few short hashes for each version. A record is small enough to
// keep for millions of objects. [Compare] takes a known record and an observed one, and says which versions were
// changed, lost or added. The known record may come from git's base, from the ledger, or from another copy.
//
// [Moves] pairs the objects that have left their paths with those that have arrived at others. What stays without
// a partner is gone.
//
// Ledgers keep records for good. So what goes into a hash must never change, and [Decode] reads every encoding
// that a release has written.
package history
