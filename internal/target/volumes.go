package target

import (
	"context"
	"path/filepath"

	"github.com/ocfl-lint/ocfl-lint/internal/debuglog"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/store/disk"
	"github.com/ocfl-lint/ocfl-lint/internal/store/s3"
)

// Volumes opens each storage once, and closes them all.
type Volumes struct {
	S3 s3.Options
	// NoCache, if set, makes disks read from the device.
	NoCache *disk.NoCache
	// Archives lets a path lead into an archive, as into a directory. Context ends that work.
	Archives bool
	Context  context.Context
	// Wrap, if set, goes around the top of each volume.
	Wrap func(store.Dir) store.Dir

	open map[string]*Volume
}

// Open opens the storage of an address, and returns the place on it that the address names.
// With an error, the site may still say in Shown which part of the address failed.
func (v *Volumes) Open(ctx context.Context, address string) (Site, error) {
	scheme, _ := store.SplitAddress(address)
	site, err := v.backends()[scheme](ctx, address)
	debuglog.From(ctx).Debug("opened an address", "address", address, "resolved", site.Address(), "error", err)
	return site, err
}

// Add registers open storage under a key, so that Close closes it.
func (v *Volumes) Add(key string, volume *Volume) *Volume {
	volume.unwrapped = volume.Top
	if v.Archives {
		volume.archives = &archiveSet{ctx: v.Context, top: volume.Top}
		volume.archives.pool.MaxIdle = maxIdleArchives
		volume.Top = dirWithArchives{Dir: volume.Top, set: volume.archives}
	}
	if v.Wrap != nil {
		volume.Top = v.Wrap(volume.Top)
	}
	if v.open == nil {
		v.open = map[string]*Volume{}
	}
	v.open[key], volume.address = volume, filepath.ToSlash(key)
	return volume
}

// Close closes every volume.
func (v *Volumes) Close() {
	for _, volume := range v.open {
		if volume.archives != nil {
			volume.archives.pool.Close()
		}
		volume.Top.Close()
	}
}

// Requests counts the requests made to S3.
func (v *Volumes) Requests() (total int64) {
	for _, volume := range v.open {
		if volume.bucket != nil {
			total += volume.bucket.Requests()
		}
	}
	return total
}

// Remarks says where the storage could not be read in the way that was asked for.
func (v *Volumes) Remarks() []string {
	if v.NoCache == nil || v.NoCache.Remark() == "" {
		return nil
	}
	return []string{v.NoCache.Remark()}
}
