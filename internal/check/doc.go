// Package check is all that a check sees of the engine: the subjects that it can run on, and the
// [Reporter] to which it reports faults.
//
// A check is a function over one subject, such as an inventory or an object. It never sees the faults
// of another check, and it knows nothing of storage, goroutines, policy or output formats:
//
//	func checkID(inv *ocfl.Inventory, r *check.Reporter) {
//		if id := inv.ID; !grammar.IsURI(id.Text) {
//			r.Report(w005, inv.At(id.Offset), check.Key{id.Text}, "the id %q is not a URI", id.Text).
//				Hint("a URI starts with a scheme, such as urn:")
//		}
//	}
//
// Each fault states a [Key], from which its fingerprint is made. So a message can be reworded without
// breaking the users' baselines.
package check
