package layers

import (
	"context"
	"errors"
	"log/slog"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/ocfl-lint/ocfl-lint/internal/debuglog"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/store/archive"
	"github.com/ocfl-lint/ocfl-lint/internal/store/handles"
)

// maxIdleArchives stay open for their next use. The rest of the usual 1,024 descriptors is for the jobs.
const maxIdleArchives = 64

var errNoRoot = errors.New("no layer holds the files of a storage root, so the first layer is probably missing: " +
	"check that the address names every directory of layers, and that each is mounted")

// Stack is the top directory that the layers make together.
type Stack struct {
	dir
	ctx         context.Context
	directories []Directory
	problems    []archive.Problem
	readers     handles.Pool[*layer, *archive.Reader]
	refreshed   refreshed

	loading sync.Mutex
	indexed map[place]*layer
}

// view is what some layers make together at and beneath one directory.
type view struct {
	table
	layers []*layer
	// err says why the view could not be made.
	err error
}

// Open takes over the directories, and indexes the layers in them. Later reads end when ctx does.
func Open(ctx context.Context, directories []Directory) (*Stack, error) {
	s := &Stack{ctx: ctx, directories: directories, indexed: map[place]*layer{}}
	s.readers.MaxIdle = maxIdleArchives
	whole, problems := s.loadSteady()
	isFile := func(entry store.Entry) bool { return entry.Kind != store.Directory }
	if whole.err == nil && !slices.ContainsFunc(whole.list(""), isFile) {
		whole.err = errNoRoot
	}
	if whole.err != nil {
		s.Close()
		return nil, whole.err
	}
	for _, l := range whole.layers {
		s.problems = append(s.problems, l.problems...)
	}
	s.dir, s.problems = dir{stack: s, first: whole}, append(s.problems, problems...)
	debuglog.From(ctx).Debug("opened layers", "layers", len(whole.layers),
		"newest", whole.layers[len(whole.layers)-1].shown())
	return s, nil
}

// loadSteady loads again if a layer was closed or archived meanwhile, since files may then have been missed.
func (s *Stack) loadSteady() (view, []archive.Problem) {
	const attempts = 3
	log := debuglog.From(s.ctx)
	for range attempts {
		places, err := findLayers(s.directories, log)
		if err != nil {
			return view{err: err}, nil
		}
		whole, problems := s.load(places, "")
		now, err := s.findAgain()
		if err == nil && len(now) >= len(places) && slices.Equal(now[:len(places)], places) &&
			!errors.Is(whole.err, store.ErrChanged) {
			return whole, problems
		}
		log.Debug("indexing the layers again, because they changed meanwhile")
	}
	return view{err: errMoved}, nil
}

func (s *Stack) findAgain() ([]place, error) {
	for _, directory := range s.directories {
		directory.Dir.Refresh()
	}
	return findLayers(s.directories, slog.New(slog.DiscardHandler))
}

// load returns the view of a directory. It lists the layers that are directories, and indexes the
// archives that are new to it.
func (s *Stack) load(places []place, path string) (view, []archive.Problem) {
	s.loading.Lock()
	defer s.loading.Unlock()
	layers, tables, errs := make([]*layer, len(places)), make([]table, len(places)), make([]error, len(places))
	var group errgroup.Group
	group.SetLimit(s.indexers())
	for i, at := range places {
		if known := s.indexed[at]; known != nil && !known.outdated.Load() {
			layers[i], tables[i] = known, known.index
			if at.IsArchive() {
				continue
			}
		} else {
			layers[i] = &layer{place: at}
		}
		group.Go(func() error {
			tables[i], errs[i] = s.read(layers[i], path)
			return nil
		})
	}
	_ = group.Wait() // the errors are in errs, so that the first in order is named
	var failure *Error
	for i, err := range errs {
		if err == nil {
			s.indexed[places[i]] = layers[i]
			continue
		}
		debuglog.From(s.ctx).Debug("could not read a layer", "layer", places[i].shown(), "error", err)
		if failure == nil {
			failure = &Error{Layer: places[i].shown(), Err: err}
		} else {
			failure.Others++
		}
	}
	if failure != nil {
		return view{err: failure}, nil
	}
	merged, problems := merge(layers, tables, path)
	return view{table: merged, layers: layers}, problems
}

// indexers is how many layers are indexed at once. Each needs much memory until it is in a table.
func (s *Stack) indexers() int {
	if slices.ContainsFunc(s.directories, func(d Directory) bool { return d.Remote }) {
		return 16
	}
	return min(2*runtime.GOMAXPROCS(0), 8)
}

func (s *Stack) read(l *layer, path string) (table, error) {
	if l.IsArchive() {
		reader, release, err := s.reader(l)
		if err != nil {
			return table{}, err
		}
		defer release()
		if err := l.indexArchive(s.ctx, reader); err != nil {
			return table{}, err
		}
	}
	return l.tableOf(s.ctx, path)
}

func (s *Stack) reader(l *layer) (_ *archive.Reader, release func(), _ error) {
	return s.readers.Acquire(l, func() (*archive.Reader, int, error) { return l.openArchive(s.ctx) })
}

// Problems returns the entries that were left out, each named with its layer.
func (s *Stack) Problems() []archive.Problem { return s.problems }

// ShowInLayer returns a path as it lies in its layer, and as the user would type it. It returns
// false for a path that no layer holds, and for a directory that is spread over several.
func (s *Stack) ShowInLayer(path string) (string, bool) {
	v := s.viewOf(path)
	c := v.at(path)
	if path == "" || !c.within(path) {
		return "", false
	}
	holder := c.layer
	for ; c.within(path); c.next() {
		if c.layer != holder {
			return "", false
		}
	}
	return v.layers[holder].show(path), true
}

// Close releases the layers, and with them every directory and file that came from them.
func (s *Stack) Close() error {
	s.readers.Close()
	for _, directory := range s.directories {
		directory.Dir.Close()
	}
	return nil
}
