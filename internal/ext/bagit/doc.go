// Package bagit reads bags, as RFC 8493 (BagIt 1.0) and the drafts 0.93 to 0.97
// define them, and BagIt Profiles 1.4.0.
//
// It knows nothing of storage or of OCFL. [Open] takes the paths of a bag's files
// and a [Source] of their bytes. It parses the tag files by the rules of the bag's
// own version, and links each listed path to a file. It hashes nothing. [NeedsOf]
// tells beforehand, from the paths alone, which files and digests a check will need.
//
// Reading is lenient. A line that breaks the format becomes a [Flaw] of its tag
// file, and is then read as it was probably meant, so that one mistake does not
// make every file look missing. Package rules/bag reports the flaws, and compares
// the tag files with the files.
package bagit
