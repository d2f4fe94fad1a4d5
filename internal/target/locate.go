package target

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/ext"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl/detect"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/store/archive"
)

// Target is a directory to start from, with the parts of it that were asked for.
type Target struct {
	// Site is the outermost root or object around what was asked for, or else that very directory.
	Site
	Scope *Scope
	// File names a lone inventory or an extension's definition in Site, if that is the target.
	File string
	// Err says why the target could not be looked at. Only Shown is set then.
	Err error
}

// WidenTo returns the same target as a part of a directory above it.
func (t *Target) WidenTo(above string) *Target {
	rest := slash.Rel(above, t.Path)
	wider := &Target{Site: Site{Volume: t.Volume, Path: above, Shown: showAbove(t.Site, rest)}, Scope: &Scope{}}
	part := wider.Scope
	for name := range elements(rest) {
		part = part.named(name)
	}
	part.merge(t.Scope)
	return wider
}

// Locator finds targets.
type Locator struct {
	*Volumes
	// As is what each path must be, or PlainRole for whatever it is.
	As detect.Role

	roles map[siteKey]detect.Role
}

type siteKey struct {
	volume *Volume
	path   string
}

// UsageError says that a path is nothing that can be checked.
type UsageError struct{ error }

func (e UsageError) Unwrap() error { return e.error }

func refuse(name, reason string) error {
	return UsageError{fmt.Errorf("%s: %s", name, reason)}
}

// Locate returns the target for an address. What cannot be read is the target's Err.
func (l *Locator) Locate(ctx context.Context, address string) (*Target, error) {
	if found := l.linkInStore(address); found != nil {
		return found, nil
	}
	site, err := l.Open(ctx, address)
	var found *Target
	if err == nil {
		found, err = l.locate(ctx, site)
	}
	return orUnread(site, found, err)
}

// orUnread turns an error that is not the user's into a target that could not be read.
func orUnread(site Site, found *Target, err error) (*Target, error) {
	if _, refused := errors.AsType[UsageError](err); err != nil && !refused {
		return &Target{Site: Site{Shown: site.Shown}, Err: err}, nil
	}
	return found, err
}

// linkInStore returns the target for a symbolic link inside a root or an object, or else nil.
// A user may name a link that leads to a store, but a link inside a store is a fault of it.
func (l *Locator) linkInStore(address string) *Target {
	if info, err := os.Lstat(address); err != nil || info.Mode()&fs.ModeSymlink == 0 {
		return nil
	}
	site, err := l.onDisk(address, true)
	if err != nil {
		return nil
	}
	switch outer, role, err := l.enclosing(site); {
	case err != nil:
		return &Target{Site: Site{Shown: site.Shown}, Err: err}
	case role != detect.Plain:
		return within(site, outer, role)
	default:
		return nil
	}
}

func (l *Locator) locate(ctx context.Context, site Site) (*Target, error) {
	if site.Path == "" {
		return l.around(site)
	}
	info, err := site.Volume.Top.Stat(site.Path)
	// A prefix of a bucket that holds nothing fails like an empty directory, even within a root.
	if errors.Is(err, fs.ErrNotExist) {
		return within(site, site.Path, l.As), nil
	}
	if err != nil {
		return nil, err
	}
	outer, role, err := l.enclosing(site)
	if err != nil {
		return nil, err
	}
	if role == detect.Plain && l.As == detect.Plain {
		if address := layersAround(ctx, site, info.Kind); address != "" {
			return nil, &store.LayersError{Address: address}
		}
	}
	// An archive in an object or in a root's hierarchy is a part of that. A root may hold any file at its top.
	standsAlone := role == detect.Plain || role == detect.Root && outer == slash.Parent(site.Path)
	if info.Kind != store.Directory && archive.Is(site.Shown) && standsAlone {
		return l.locateInArchive(ctx, site)
	}
	return l.around(site)
}

func (l *Locator) locateInArchive(ctx context.Context, file Site) (*Target, error) {
	site, err := l.openArchive(ctx, file)
	if err != nil {
		return nil, err
	}
	// Without --as, the search for stores goes through a wrapping folder by itself.
	entries, err := site.Volume.Top.List()
	if err == nil && l.As != detect.Plain && len(entries) == 1 && entries[0].Kind == store.Directory {
		site = site.Down(entries[0].Name)
	}
	return within(site, site.Path, l.As), nil
}

// Around returns the target for a site. What cannot be read is the target's Err.
func (l *Locator) Around(site Site) (*Target, error) {
	found, err := l.around(site)
	return orUnread(site, found, err)
}

func (l *Locator) around(site Site) (*Target, error) {
	isFile := false
	if site.Path != "" {
		info, err := site.Volume.Top.Stat(site.Path)
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
		isFile = err == nil && info.Kind != store.Directory
	}
	if isFile && l.As != detect.Plain {
		return nil, refuse(site.Shown, "it is a file, and --as needs a directory")
	}
	outer, role, err := l.enclosing(site)
	switch {
	case err != nil:
		return nil, err
	case l.As == detect.Object && role == detect.Root:
		found := within(site, outer, role)
		rest := slash.Rel(outer, site.Path)
		found.Scope.At(rest).Role = detect.Object
		return found, nil
	case l.As != detect.Plain:
		return within(site, site.Path, l.As), nil
	case role != detect.Plain:
		return within(site, outer, role), nil
	default:
		return outsideStores(site, isFile)
	}
}

func outsideStores(site Site, isFile bool) (*Target, error) {
	name := path.Base(site.Path)
	if isFile && (name == ocfl.InventoryName || IsMarkdown(name)) {
		return loneFile(site), nil
	}
	if !isFile {
		return within(site, site.Path, detect.Plain), nil
	}
	for _, above := range slices.Backward(slash.Ancestors(site.Path)) {
		if _, known := ext.PlacementOf(path.Base(above)); known {
			return within(site, above, detect.Extension), nil
		}
	}
	if info, err := site.Volume.Top.Stat(site.Path); err == nil && info.Kind == store.Regular {
		if found, err := detect.IsInventory(site.Volume.Top, site.Path); found || err != nil {
			return loneFile(site), err
		}
	}
	return nil, refuse(site.Shown,
		"it is in no OCFL object or storage root, and is not an inventory, an archive or a Markdown definition")
}

func loneFile(site Site) *Target {
	found := within(site, slash.Parent(site.Path), detect.Plain)
	found.File = path.Base(site.Path)
	return found
}

// IsMarkdown reports whether a file's name is that of an extension's definition.
func IsMarkdown(name string) bool { return strings.EqualFold(path.Ext(name), ".md") }

// within returns the target at outer, which has that role, for a site at or beneath it.
func within(site Site, outer string, role detect.Role) *Target {
	rest := slash.Rel(outer, site.Path)
	top := Site{Volume: site.Volume, Path: outer, Shown: showAbove(site, rest)}
	found := &Target{Site: top, Scope: &Scope{Role: role, Required: true}}
	found.Scope.Add(rest)
	return found
}
