// Package largeobjects is the mode of --large-objects: it verifies the very large files that DANS keep beside the root.
//
// A version lists their digests in its properties, and each file is named by its digest. The place is listed once,
// when the first object needs it. That includes the zip and tar files in it, because DANS pack these files into tar
// files for tape. Each file is read once in a run, however many versions, objects and replicas list it.
//
// A file is reported as missing only if the whole place could be listed. Otherwise it is "not checked".
package largeobjects
