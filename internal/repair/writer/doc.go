// Package writer is the only code that writes into a store. It knows nothing of OCFL: it carries out the steps
// that it is given for one directory, such as an object.
//
// [Job.Apply] works in two phases, under a lock on the directory.
//
//  1. Prepare. Each new file is written under a temporary name, synced, read back and compared with its digest.
//     Each file that will be replaced or removed is copied to the backup in the same way. If anything fails here,
//     or the directory has changed, the temporary files are removed and the store is as it was.
//  2. Commit. Each step is one rename or one removal, followed by a sync of the directory.
//
// So after a kill or a power failure at any moment, each file has either all its old bytes or all its new bytes,
// and the old bytes are in the store or in the backup. Temporary files may be left. The next run finds them by
// [IsTemporary].
//
// No link is followed. Each directory is opened from its parent and refused if it is a link, and [os.Root] keeps
// each operation inside the job's directory even if someone swaps in a link at that moment.
package writer
