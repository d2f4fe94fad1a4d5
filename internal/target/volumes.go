package target

import (
	"context"
	"path"
	"path/filepath"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/store/archive"
	"github.com/ocfl-lint/ocfl-lint/internal/store/disk"
	"github.com/ocfl-lint/ocfl-lint/internal/store/s3"
)

// Volumes opens each storage once, and closes them all.
type Volumes struct {
	S3 s3.Options
	// Wrap, if set, goes around the top of each volume.
	Wrap func(store.Dir) store.Dir

	open    map[string]*Volume
	buckets map[string]*s3.Bucket
}

// Add takes charge of open storage under a key.
func (v *Volumes) Add(key string, volume *Volume) *Volume {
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
		volume.Top.Close()
	}
}

// Requests counts the requests made to S3.
func (v *Volumes) Requests() (total int64) {
	for _, bucket := range v.buckets {
		total += bucket.Requests()
	}
	return total
}

func (v *Volumes) inBucket(ctx context.Context, address string) (Site, error) {
	name, prefix, _ := strings.Cut(strings.TrimPrefix(address, store.RemotePrefix), "/")
	prefix = strings.Trim(path.Clean("/"+prefix), "/")
	if bucket := v.buckets[name]; bucket != nil {
		if err := bucket.Probe(prefix); err != nil {
			return Site{}, err
		}
	} else {
		bucket, err := s3.Open(ctx, name, prefix, v.S3)
		if err != nil {
			return Site{}, err
		}
		if v.buckets == nil {
			v.buckets = map[string]*s3.Bucket{}
		}
		v.buckets[name] = bucket
		v.Add(store.RemotePrefix+name, &Volume{Top: bucket, Name: name, Live: true})
	}
	return Site{Volume: v.open[store.RemotePrefix+name], Shown: store.RemotePrefix + name}.Down(prefix), nil
}

func (v *Volumes) inArchive(ctx context.Context, name string) (Site, error) {
	key, err := filepath.Abs(name)
	if err == nil && v.open[key] == nil {
		var opened *archive.Archive
		if opened, err = archive.Open(ctx, name); err == nil {
			stem := strings.TrimSuffix(strings.TrimSuffix(filepath.Base(name), filepath.Ext(name)), ".tar")
			v.Add(key, &Volume{Top: opened, Name: stem, Problems: opened.Problems()})
		}
	}
	return Site{Volume: v.open[key], Shown: Tidy(name)}, err
}

// onDisk resolves the links in a path. With keepLast, a link at its end stays.
func (v *Volumes) onDisk(name string, keepLast bool) (Site, error) {
	site := Site{Shown: Tidy(name)}
	resolved, err := resolve(name, keepLast)
	if err != nil {
		return site, err
	}
	top := filepath.VolumeName(resolved) + string(filepath.Separator)
	if v.open[top] == nil {
		dir, err := disk.Open(top)
		if err != nil {
			return site, err
		}
		v.Add(top, &Volume{Top: dir, Live: true})
	}
	site.Volume, site.Path = v.open[top], filepath.ToSlash(strings.TrimPrefix(resolved, top))
	return site, nil
}
