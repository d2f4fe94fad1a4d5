// Package properties is the mode of the command "properties": it retrieves and searches version properties.
//
// It walks the stores as a check does, but of each object it reads only the root inventory, the version properties
// and their two sidecars. Each version that matches the [Query] becomes a [Row] at once, in the order of the walk,
// so memory does not grow with the store.
//
// An answer must not look complete when it is not. So an object whose properties cannot be trusted is named
// as left out, and a condition on a name that the registry does not declare is an error.
package properties
