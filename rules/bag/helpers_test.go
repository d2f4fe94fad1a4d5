package bag_test

import (
	"fmt"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/internal/mode/bags"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/ruletest"
)

const (
	id      = "urn:example:1"
	bagIt10 = "BagIt/v1.0"

	letter, scan = "Dear all\n", "II*"
)

var (
	objectPath = ocfltest.ObjectPath(id)
	letterSHA1 = ocfltest.Digest("sha1", letter)

	put, replace, remove, all = ocfltest.Put, ocfltest.Replace, ocfltest.Remove, ocfltest.All

	asDraft = replace("bagit.txt", "1.0", "0.97")
)

func soundBag(algorithms ...string) ocfltest.Tree {
	return ocfltest.Bag(ocfltest.Tree{"letter.txt": letter, "scans/page 1.tif": scan}, algorithms...)
}

// bagCase is a root with one object, whose versions are bags in the folder "bag".
type bagCase struct {
	name string
	// edit changes the bag before it is stored. For several versions, states has one edit each.
	edit   ocfltest.Edit
	states []ocfltest.Edit
	// format is the packaging format of every version, and profile is the text of that format's profile.
	format, profile string
	// damage changes the root afterwards.
	damage   ocfltest.Edit
	noFixity bool
	config   string
	want     []string
}

func inFolder(edit ocfltest.Edit) ocfltest.Edit {
	return func(state ocfltest.Tree) {
		bag := state.With(edit)
		clear(state)
		state.Add("bag", bag)
	}
}

func (c bagCase) root() ocfltest.Tree {
	if c.states == nil {
		c.states = []ocfltest.Edit{inFolder(c.edit)}
	}
	var states []ocfltest.Tree
	properties := map[string]map[string]string{}
	for i, edit := range c.states {
		states = append(states, soundBag("sha1").With(edit))
		properties[fmt.Sprint("v", i+1)] = map[string]string{"packagingFormat": c.format}
	}
	root := ocfltest.Root(ocfltest.StatesOf(id, states...))
	if c.format != "" {
		root.Add("extensions/packaging-format-registry", ocfltest.FormatRegistry(c.format, c.profile))
		file := objectPath + "/extensions/object-version-properties/object_version_properties.json"
		root.PutWithSidecar(file, "sha512", ocfltest.JSON(properties))
	}
	return root
}

func run(t *testing.T, cases []bagCase) {
	t.Helper()
	for _, c := range cases {
		ruletest.Run(t, c.root(), []ruletest.Case{{
			Name: c.name, Edit: c.damage, Config: c.config, Want: c.want, Modes: []engine.Mode{bags.Mode(false)},
			Settings: func(s *engine.Settings) { s.Extensions.DANS.Bags, s.NoFixity = true, c.noFixity },
		}})
	}
}

func stored(path string) string { return objectPath + "/v1/content/bag/" + path }
