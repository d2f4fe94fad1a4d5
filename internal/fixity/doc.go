// Package fixity reads content files and compares them with their expected digests.
//
// Loading has already collected, in an ocfl.ContentIndex, every digest that any inventory states for each file.
// A Verifier reads each file once for all those algorithms, and for any more that were asked for with Request.
// It puts the results in the ocfl.ContentFile. It reports nothing: the rules do that.
//
// Only a file that fails costs more. It is read a second time, to confirm the mismatch and to find its cause.
// If a file is missing, the unlisted files are hashed, to see whether one of them is that file under another name.
package fixity
