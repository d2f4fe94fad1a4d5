// Package replica is the mode of --replica: it checks several copies of a store, and compares them.
//
// The copies are walked one after the other, but they are read side by side. When a walk reaches an object, the mode
// looks up its id in the other copies, and checks all those objects at the same time. Together they are a group.
// The later walks then skip what a group has checked. They check the rest: a root's own files, its hierarchy, and
// the objects that the earlier copies lack.
//
// An id is looked up where the copy's layout puts it. Only if it is not there, or the copy has no layout, are all ids
// of that copy read, once. So memory grows by one hash for each object, and by an id and a path for each object that
// no layout can find, as it does for the duplicate-id check.
package replica
