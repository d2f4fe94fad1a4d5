package disk

import "golang.org/x/sys/unix"

// IsOnNetwork reports whether a path lies on a file system where each call waits for a server.
func IsOnNetwork(path string) bool {
	const lustre, gpfs, beegfs = 0x0bd00bd0, 0x47504653, 0x19830326
	var stat unix.Statfs_t
	if unix.Statfs(path, &stat) != nil {
		return false
	}
	switch uint32(stat.Type) {
	case unix.NFS_SUPER_MAGIC, unix.SMB2_SUPER_MAGIC, unix.CIFS_SUPER_MAGIC, unix.CEPH_SUPER_MAGIC,
		lustre, gpfs, beegfs:
		return true
	default:
		return false
	}
}
