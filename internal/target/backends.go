package target

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"path/filepath"
	"strings"
	"syscall"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/store/disk"
	"github.com/ocfl-lint/ocfl-lint/internal/store/s3"
)

// A backend opens the addresses of one scheme. A [UsageError] ends the run. Any other error means
// that the address could not be read, and the run goes on with the other addresses.
type backend func(ctx context.Context, address string) (Site, error)

// backends is the table of back ends. Archives have no scheme, because they lie on another back
// end: see [Volumes.openArchive].
func (v *Volumes) backends() map[store.Scheme]backend {
	return map[store.Scheme]backend{
		store.Disk:   v.openDisk,
		store.S3:     v.openBucket,
		store.Layers: v.openLayers,
	}
}

func (v *Volumes) openDisk(_ context.Context, name string) (Site, error) {
	if name == "" {
		return Site{}, refuse(`""`, "an empty path names nothing")
	}
	site, err := v.onDisk(name, false)
	if errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR) {
		err = UsageError{fmt.Errorf("%s: %w", name, store.Because(fs.ErrNotExist, "no such file or directory"))}
	}
	return site, err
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
		if v.NoCache != nil {
			dir = v.NoCache.Wrap(dir)
		}
		identify := func(at string) string {
			name := filepath.Join(top, at)
			if identity, err := disk.Identity(name); err == nil {
				return "disk:" + identity
			}
			return name
		}
		v.Add(top, &Volume{Top: dir, Live: true, diskTop: top, identify: identify})
	}
	site.Volume, site.Path = v.open[top], filepath.ToSlash(strings.TrimPrefix(resolved, top))
	return site, nil
}

func (v *Volumes) openBucket(ctx context.Context, address string) (Site, error) {
	_, rest := store.SplitAddress(address)
	name, prefix, _ := strings.Cut(rest, "/")
	prefix = strings.Trim(path.Clean("/"+prefix), "/")
	top := string(store.S3) + name
	if v.open[top] == nil {
		bucket, err := s3.Open(ctx, name, prefix, v.S3)
		if err != nil {
			return Site{}, UsageError{err}
		}
		identify := func(at string) string { return Show(top, at) + " at " + bucket.Endpoint() }
		v.Add(top, &Volume{Top: bucket, Name: name, Live: true, bucket: bucket, identify: identify})
	} else if err := v.open[top].bucket.Probe(prefix); err != nil {
		return Site{}, UsageError{err}
	}
	return Site{Volume: v.open[top], Shown: top}.Down(prefix), nil
}
