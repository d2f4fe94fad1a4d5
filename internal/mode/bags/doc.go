// Package bags is the mode of --bags: it checks each version of an object that is a bag, or should be one.
//
// No file is read twice for it. Before an object's content is verified, the mode reads the tag files, and asks for
// the digests that the names of the manifests call for. Afterwards it parses and checks one version at a time, so
// that a long history needs no more memory than its tag files and one parsed bag.
//
// A file that fails its OCFL digest is left out, because E092 says all that is known. A fault that several
// versions share is reported once, and names them.
package bags
