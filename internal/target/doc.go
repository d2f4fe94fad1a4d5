// Package target turns the addresses that a user gives into places on storage, and finds the
// storage root or object that each belongs to.
//
// [Volumes] opens an address with its back end, and returns a [Site]: an open [Volume], and a
// path on it. [Locator] then looks at the directories above the site. It returns a [Target]: the
// outermost root or object, with a [Scope] that holds the parts that the user asked for. So one
// object of a root is still checked against the root's layout and registries.
//
// This is the only package that knows all the back ends. To add one, implement store.Dir, give it
// a store.Scheme, and add a row to the table in backends.go.
package target
