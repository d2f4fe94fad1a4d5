// Package policy turns the faults that checks find into the findings that the user wants.
//
// A [Policy] is made from the config and the flags: the selection, ignore entries, severities and a baseline.
// [Policy.Apply] takes the faults of one directory as a [Batch]. It gives each a path and a fingerprint, hides what
// policy hides, and caps the number of findings with one code. A check knows nothing of this, and the ledger stores
// the faults from before it.
//
// Policy must not make a run pass unchecked. A hidden fault may have blocked other checks, as an unreadable inventory
// blocks all checks of content. If policy still asks for those, Apply reports RUN005 instead.
package policy
