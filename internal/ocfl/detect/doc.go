// Package detect says what a directory is: a storage root, an object, an extension directory, or none of these.
//
// A damaged store must be detected too, or it would pass unchecked. So a declaration is only one of several markers:
// an inventory, a sidecar, a version directory and a layout file also count. Most directories are decided by their
// own listing. Only where that is ambiguous does the package look beneath the directory, or into a file.
package detect
