package target

import (
	"context"
	"errors"
	"io/fs"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/store/layers"
)

func (v *Volumes) openLayers(ctx context.Context, address string) (Site, error) {
	top := Site{Shown: Tidy(address)}
	var sites []Site
	for _, name := range store.LayerDirectories(address) {
		if scheme, _ := store.SplitAddress(name); name == "" || scheme == store.Layers {
			return top, refuse(address, "name the directories that hold the layers, as in layers:staging,archive")
		}
		site, err := v.Open(ctx, name)
		if err != nil {
			return top, asLayerError(site, err)
		}
		if !slices.ContainsFunc(sites, func(other Site) bool { return Same(site, other) }) {
			sites = append(sites, site)
		}
	}
	key := joinLayers(sites, Site.Address)
	if v.open[key] == nil {
		stack, err := openStack(ctx, sites)
		if err != nil {
			return top, err
		}
		identify := func(at string) string { return Show(joinLayers(sites, Site.Identity), at) }
		v.Add(key, &Volume{Top: stack, Live: true, problems: stack.Problems(), layers: stack, identify: identify})
	}
	top.Volume = v.open[key]
	return top, nil
}

// joinLayers gives one text for the same directories in any order.
func joinLayers(sites []Site, spell func(Site) string) string {
	var names []string
	for _, site := range sites {
		names = append(names, spell(site))
	}
	slices.Sort(names)
	return store.LayersAddress(names...)
}

func openStack(ctx context.Context, sites []Site) (*layers.Stack, error) {
	var directories []layers.Directory
	for _, site := range sites {
		dir, err := site.openUnwrapped()
		if errors.Is(err, fs.ErrNotExist) {
			err = refuse(site.Shown, "it is a file, and layers: needs the directories that hold the layers")
		}
		if err != nil {
			for _, opened := range directories {
				opened.Dir.Close()
			}
			return nil, asLayerError(site, err)
		}
		remote := site.Volume.bucket != nil
		directories = append(directories, layers.Directory{Dir: dir, Shown: site.Shown, Remote: remote})
	}
	return layers.Open(ctx, directories)
}

func asLayerError(site Site, err error) error {
	if _, refused := errors.AsType[UsageError](err); refused {
		return err
	}
	return &layers.Error{Layer: site.Shown, Err: err}
}

// openUnwrapped opens the site for a back end that lies on it.
func (s Site) openUnwrapped() (store.Dir, error) {
	if s.Path == "" {
		return borrowed{s.Volume.unwrapped, s.Volume.unwrapped.(store.RandomAccess)}, nil
	}
	return s.Volume.unwrapped.Sub(s.Path)
}

// borrowed is the top of a disk or a bucket, which its volume closes.
type borrowed struct {
	store.Dir
	store.RandomAccess
}

func (borrowed) Close() error { return nil }

// ShowInLayer returns a path beneath the target as it lies in its layer. It returns false if the target
// is not in layers, or if no single layer holds the path.
func (t *Target) ShowInLayer(rest string) (string, bool) {
	if failure, ok := errors.AsType[*layers.Error](t.Err); ok {
		return failure.Layer, rest == ""
	}
	if t.Volume == nil || t.Volume.layers == nil {
		return "", false
	}
	return t.Volume.layers.ShowInLayer(t.Down(rest).Path)
}
