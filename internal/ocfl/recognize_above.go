package ocfl

import (
	"cmp"
	"errors"
	"io/fs"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// RecognizeAbove is Recognize for a directory above the one that was asked for.
// It lists that directory, which may be vast, only if no declaration decides and
// another sign of OCFL is there.
func RecognizeAbove(top store.Dir, at string) (Role, error) {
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
	root, object := has(declarationNames(RootDeclarationPrefix)...), has(declarationNames(ObjectDeclarationPrefix)...)
	switch {
	case failure != nil:
		return PlainRole, failure
	case root && !object:
		return RootRole, nil
	case object && !root:
		return ObjectRole, nil
	case root || has(InventoryName, InventoryName+".sha512", DraftInventoryName, LayoutFileName, ExtensionsName):
		role, err := recognizeAt(top, at)
		return role, cmp.Or(failure, err)
	default:
		return PlainRole, failure
	}
}

func declarationNames(prefix string) (names []string) {
	for _, spec := range slices.Backward(Specs) {
		names = append(names, "0="+prefix+string(spec))
	}
	return names
}

func recognizeAt(top store.Dir, at string) (Role, error) {
	source, err := OpenSource(top, at)
	if errors.Is(err, fs.ErrPermission) {
		return PlainRole, nil
	} else if err != nil {
		return PlainRole, err
	}
	defer source.Close()
	role, err := Recognize(source)
	// A stray inventory does not make all that lies beneath it an object's content.
	if role == ExtensionRole || role == ObjectRole && InventoryStandsAlone(source.Entries) {
		role = PlainRole
	}
	return role, err
}
