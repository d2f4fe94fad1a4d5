// Package load reads a storage root, an object or a lone file into the model of package ocfl.
//
// Loading is lenient: what is absent, malformed or unreadable is noted in the model, and loading goes on. It reads
// listings, declarations, inventories, sidecars and the files of extensions. It does not read content.
//
// An object, a root or an extension directory takes three steps:
//
//	object, reader := loader.Object(source, root, location, visit)
//	verifier.Object(reader, object) // package fixity
//	reader.Finish()
//
// A caller may act between the first two, for example to ask for more digests. The last step is separate so that no
// work is done twice: it calls stat only on the files that the earlier steps did not open.
package load
