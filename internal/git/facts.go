package git

import (
	"golang.org/x/sync/errgroup"

	"github.com/ocfl-lint/ocfl-lint/internal/slash"
)

// Facts say what git does to the files of one store.
type Facts struct {
	// Dir is the directory of the storage root, or of the object that has none.
	Dir string
	// Conversion is nil if git leaves the files alone.
	Conversion *Conversion
	Ignored    []Ignored
}

// Facts gathers [Repo.Conversion] for the files and [Repo.Ignored] for the
// places, which all lie in the store in dir. It also looks at each entry of dir of
// which git has no file at all, since such an entry shows in no list of changes.
func (r *Repo) Facts(dir string, files, places []string, staged bool) (*Facts, error) {
	facts := Facts{Dir: dir}
	var group errgroup.Group
	group.Go(func() (err error) {
		facts.Conversion, err = r.Conversion(dir, files, staged)
		return err
	})
	group.Go(func() error {
		unknown, err := r.unknownIn(dir)
		if err == nil {
			facts.Ignored, err = r.Ignored(append(unknown, places...))
		}
		return err
	})
	return &facts, group.Wait()
}

// InStore turns a path from the top into one from the store's directory.
func (f *Facts) InStore(path string) string { return slash.Rel(f.Dir, path) }
