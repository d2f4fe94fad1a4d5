// Package git reads a repository through the git program, and never writes to it. It knows nothing of OCFL.
//
// It gives three things. The index, a commit and the work tree can each be read as a [store.Dir], with Git LFS
// files and submodules in their places. [Changes] list the files that differ between two of those. [Facts] say
// which files git converts or ignores.
//
// Paths are joined by "/" and start at the top of the work tree, which is "".
// Only commands and options that git 2.18 has are used.
package git
