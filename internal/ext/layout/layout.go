package layout

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/suggest"
)

// Layout is a storage layout with its parameters. It is safe for concurrent use.
type Layout interface {
	// Path returns where the object with that id belongs, from the storage root.
	// No element of it is empty, "." or "..". The error says why the layout has no
	// place for the id.
	Path(id string) (string, error)
}

// Fault is a parameter that is missing or breaks its constraints.
type Fault struct {
	Parameter string
	// Offset is the place in config.json, or -1 if there is no such file.
	Offset        int
	Message, Hint string
}

var layouts = map[string]func(*parameters) mapping{
	flatDirectName: flatDirect,
	"0003-hash-and-id-n-tuple-storage-layout":              hashAndID,
	"0004-hashed-n-tuple-storage-layout":                   hashedNTuple,
	"0006-flat-omit-prefix-storage-layout":                 flatOmitPrefix,
	"0007-n-tuple-omit-prefix-storage-layout":              nTupleOmitPrefix,
	"0010-differential-n-tuple-omit-prefix-storage-layout": differentialNTuple,
	"0012-hash-and-no-prefix-id-n-tuple-storage-layout":    hashAndNoPrefixID,

	cleanPathName:       directCleanPath,
	gocflCleanPathName:  gocflCleanPath,
	gocflDirectPathName: gocflDirectPath,
	gocflPairtreeName:   gocflPairtree,
}

// schemas holds the schema of each layout that has parameters.
var schemas = func() map[string]func() *jsondoc.Schema {
	all := map[string]func() *jsondoc.Schema{}
	for name := range layouts {
		if name != flatDirectName && name != gocflDirectPathName {
			all[name] = jsondoc.EmbeddedSchema(name + ".schema.json")
		}
	}
	return all
}()

// Known reports whether name is that of a layout which New can compute.
func Known(name string) bool { return layouts[name] != nil }

// Registered reports whether name is that of a layout among the community extensions.
func Registered(name string) bool { return Known(name) && !strings.HasPrefix(name, "NNNN-") }

// Names returns the names of the Registered layouts, in order.
func Names() []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(layouts)), func(name string) bool { return !Registered(name) })
}

// New returns a layout, or one fault for each parameter that keeps it from being
// used. The config is nil where there is no config.json. There is neither a
// layout nor a fault if the name is not Known or the config is not a JSON object.
func New(name string, config *jsondoc.Value) (Layout, []Fault) {
	if !Known(name) || config != nil && !config.Is(jsondoc.Object) {
		return nil, nil
	}
	p := newParameters(name, config)
	layout := layouts[name](p)
	if len(p.faults) > 0 {
		slices.SortStableFunc(p.faults, func(a, b Fault) int { return a.Offset - b.Offset })
		return nil, p.faults
	}
	return layout, nil
}

// Misspelt finds a key in a known layout's config that resembles a parameter which the config does not set.
func Misspelt(name string, config *jsondoc.Value) (key, meant string) {
	if !config.Is(jsondoc.Object) {
		return "", ""
	}
	p := newParameters(name, config)
	layouts[name](p)
	for _, member := range config.Members {
		if meant, found := suggest.Nearest(member.Key, p.unset); found && !slices.Contains(p.set, member.Key) {
			return member.Key, meant
		}
	}
	return "", ""
}

// mapping is a layout's own procedure. Path checks that its result is a valid path.
type mapping func(id string) (string, error)

func (m mapping) Path(id string) (string, error) {
	path, err := m(id)
	if err == nil {
		err = usable(path)
	}
	if err != nil {
		return "", err
	}
	return path, nil
}

func usable(path string) error {
	if path == "" {
		return errors.New("nothing is left of the id to name a directory")
	}
	if strings.Contains(path, "\x00") {
		return errors.New("its path would contain a NUL character, which is not allowed in a directory name")
	}
	if first, _, _ := strings.Cut(path, "/"); first == "extensions" {
		return errors.New(`its path would start with "extensions", which is reserved for the storage root's extensions`)
	}
	for element := range strings.SplitSeq(path, "/") {
		if !slash.IsName(element) {
			return fmt.Errorf("its path would be %q, and no directory can be named %q", path, element)
		}
	}
	return nil
}

// oneName returns an error if name cannot be the name of a single directory.
func oneName(name string) (string, error) {
	if strings.Contains(name, "/") {
		return "", fmt.Errorf(`%q contains a "/", which is not allowed in a directory name`, name)
	}
	return name, nil
}
