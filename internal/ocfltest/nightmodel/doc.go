// Package nightmodel is a model of a store that is checked night after night, for tests. It imports nothing of the
// product, so that it cannot share the product's mistakes.
//
// A [Store] changes at random: objects are damaged, repaired, forged, moved, lost and given new versions. Its oracle
// is told which files each run opened, and from that alone works out what the ledger must know. It holds that:
//
//   - no night is green while a fault stands that an earlier night saw, unless tonight's policy hides it;
//   - a night is green if every fault that was seen is repaired and checked again, accepted or hidden;
//   - an object that has changed, or that was repaired after it failed, is checked before those that have not;
//   - no unchanged object is read again while another has waited longer;
//   - an object with a known fault is not counted as verified.
//
// Where the product may do either, as after a kill, the oracle keeps two bounds: what the ledger must know, and what
// it may know.
package nightmodel
