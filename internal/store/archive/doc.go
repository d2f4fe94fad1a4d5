// Package archive reads zip and tar files in place, as storage.
//
// An archive is read from a [store.FileAt], so it can lie on any back end. [Reader.Scan] reads all
// the headers once, and keeps a small [Entry] for each file. It fails unless it is sure to have
// found every entry, because a missed entry would look like a lost file. After that, entries are
// read independently and in parallel, and each zip entry is compared with its CRC.
//
// Two kinds of archive cannot be read in place, and are first copied to a temporary file: a gzipped
// tar, and an archive on storage without [store.RandomAccess], such as git or another archive.
package archive
