// Package ocfl is the model of storage roots, objects and extensions, as they are found on storage.
//
// The model also describes broken stores. It says what is absent, of the wrong type or unreadable, and it reports
// nothing: that is the work of the rules. All paths in it are relative to the directory that was loaded.
//
// Other packages fill the model. Package detect says what a directory is, package load reads its listing, inventories
// and sidecars, the packages beneath ext read the files of extensions, and package fixity then hashes the content.
package ocfl
