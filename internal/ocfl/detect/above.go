package detect

import (
	"cmp"
	"errors"
	"io/fs"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// RoleAbove is RoleOf for a directory above the one that was asked for.
// That directory may be very large. So it is listed only if it has no declaration, but has another marker of OCFL.
func RoleAbove(top store.Dir, at string) (Role, error) {
	var failure error
	has := func(names ...string) bool {
		return slices.ContainsFunc(names, func(name string) bool {
			_, err := top.Stat(slash.Join(at, name))
			if !errors.Is(err, fs.ErrNotExist) && !errors.Is(err, fs.ErrPermission) {
				failure = cmp.Or(failure, err)
			}
			return err == nil
		})
	}
	root, object := has(declarationNames(ocfl.RootDeclarationPrefix)...),
		has(declarationNames(ocfl.ObjectDeclarationPrefix)...)
	switch {
	case failure != nil:
		return Plain, failure
	case root && !object:
		return Root, nil
	case object && !root:
		return Object, nil
	case root || has(ocfl.InventoryName, ocfl.InventoryName+".sha512", ocfl.DraftInventoryName, ocfl.LayoutFileName,
		ocfl.ExtensionsName):
		role, err := roleAt(top, at)
		return role, cmp.Or(failure, err)
	default:
		return Plain, failure
	}
}

func declarationNames(prefix string) (names []string) {
	for _, spec := range slices.Backward(ocfl.Specs) {
		names = append(names, "0="+prefix+string(spec))
	}
	return names
}

func roleAt(top store.Dir, at string) (Role, error) {
	source, err := ocfl.OpenSource(top, at)
	if errors.Is(err, fs.ErrPermission) {
		return Plain, nil
	} else if err != nil {
		return Plain, err
	}
	defer source.Close()
	role, err := RoleOf(source)
	// A stray inventory does not make everything beneath it the content of an object.
	if role == Extension || role == Object && InventoryStandsAlone(source.Entries) {
		role = Plain
	}
	return role, err
}
