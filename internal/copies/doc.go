// Package copies holds what is compared between the copies of one object, or of one storage root.
//
// A [State] is a small summary of one copy. It is made while the object is in memory, and it does not keep the
// object. So a fast copy that waits for a slow one costs little memory.
//
// The REP rules check a [Comparison] of states. [IntactCopyHint] says where a damaged file can be restored from.
package copies
