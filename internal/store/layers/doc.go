// Package layers reads a stack of layers as one directory, the way DANS keep a storage root.
//
// A layer is a directory or an archive, named by a number. For each path, the layer with the highest
// number wins. Nothing marks a deletion. [Open] finds the layers (find.go), indexes each one once
// (layer.go), and merges the indexes into one sorted table of paths (table.go, merge.go). So a lookup
// costs the same for any number of layers. Only a few archives are open at a time.
//
// If one layer cannot be indexed, Open fails. That layer might hold any file of any object, so no
// object can be checked without it.
//
// The repository may write, close or archive a layer during a run. A file that is no longer where
// the table says gives [store.ErrChanged]. Refresh then finds the layers again, and replaces only
// the part of the table that lies beneath its directory.
package layers
