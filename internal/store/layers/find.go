package layers

import (
	"errors"
	"fmt"
	"log/slog"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

var (
	errNoLayers = errors.New("there are no layers here: no directory, tar or zip is named by 13 or more digits")
	errNoLayer  = errors.New("it is named like a layer, but is not a directory ID, ID.closed or ID.dmftar, " +
		"nor a file ID.tar or ID.zip")
)

// place is where a layer lies.
type place struct {
	in *Directory
	Name
}

func (p place) shown() string { return p.in.show(p.Path()) }

// candidate is an entry that is named after a layer.
type candidate struct {
	place
	isLayer bool
}

// rank orders the candidates for one id. A directory hides the whole archive of its id. That
// archive is either still being written, or is from before the layer was opened again and edited.
func (c candidate) rank() int {
	switch {
	case !c.isLayer:
		return 2
	case c.IsArchive():
		return 1
	default:
		return 0
	}
}

// findLayers returns the layers in the directories, from the oldest to the newest.
func findLayers(directories []Directory, log *slog.Logger) ([]place, error) {
	candidates, err := listCandidates(directories, log)
	if err != nil {
		return nil, err
	}
	var places []place
	var chosen candidate
	for i, c := range candidates {
		switch isFirst := i == 0 || Compare(c.Name, chosen.Name) != 0; {
		case isFirst && !c.isLayer:
			return nil, &Error{Layer: c.in.show(c.String()), Err: errNoLayer}
		case isFirst:
			chosen, places = c, append(places, c.place)
		case c.rank() == chosen.rank():
			err := fmt.Errorf("%s has the same id, and only one of them can be the layer", chosen.shown())
			return nil, &Error{Layer: c.shown(), Err: err}
		default:
			log.Debug("skipped an entry, because another holds its layer",
				"entry", c.String(), "layer", chosen.String())
		}
	}
	if len(places) == 0 {
		return nil, errNoLayers
	}
	return places, nil
}

func listCandidates(directories []Directory, log *slog.Logger) (candidates []candidate, _ error) {
	for i := range directories {
		in := &directories[i]
		entries, err := in.Dir.List()
		if err != nil {
			return nil, &Error{Layer: in.Shown, Err: err}
		}
		for _, entry := range entries {
			if name, isLayer := ParseName(entry); name.ID != "" && !name.isLeftover() {
				candidates = append(candidates, candidate{place{in, name}, isLayer})
			} else {
				log.Debug("skipped an entry, because it is no layer", "directory", in.Shown, "entry", entry.Name)
			}
		}
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int {
		if order := Compare(a.Name, b.Name); order != 0 {
			return order
		}
		return a.rank() - b.rank()
	})
	return candidates, nil
}

// Directory is a directory that holds layers.
type Directory struct {
	Dir store.Dir
	// Shown is the directory as the user would type it.
	Shown string
	// Remote is true if opening an archive takes a request, and keeping it open costs nothing.
	Remote bool
}

func (d *Directory) show(path string) string {
	if d.Shown == "." {
		return path
	}
	return d.Shown + "/" + path
}

// Error says that a layer, or a directory of layers, could not be read.
type Error struct {
	// Layer is its path, as the user would type it.
	Layer string
	Err   error
	// Others is how many more layers could not be read.
	Others int
}

func (e *Error) Error() string {
	text := fmt.Sprintf("%v; without it, no object in the layers can be checked", e.Err)
	if e.Others > 0 {
		text += fmt.Sprintf(" (other layers that cannot be read: %d; --debug names them)", e.Others)
	}
	return text
}

func (e *Error) Unwrap() error { return e.Err }
