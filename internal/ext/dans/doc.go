// Package dans reads the files of the three DANS extensions: a root's property registry and packaging format
// registry, and an object's version properties. It reports no faults; the packages beneath rules do that.
//
// Reading is lenient, so that one mistake gives one finding and the objects are still checked. The examples in the
// extensions' own draft break its rules, and stores copy them. [Normalize] turns those forms into the intended one.
// An entry of the registry that cannot be understood accepts any value.
//
// The [Loader] reads a root's registries once. Each object of the root then gets the same [Registries].
package dans
