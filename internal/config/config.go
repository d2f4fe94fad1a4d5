package config

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/codes"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
)

// fileNames are what [Find] looks for, in order of preference.
var fileNames = []string{".ocfl-lint.yaml", ".ocfl-lint.yml"}

// Config is the content of one file. A key that is absent leaves its field zero.
// Codes and families are in upper case.
type Config struct {
	// File is the name that the file was loaded by.
	File string
	// Dir is the absolute path of the file's directory, where globs start.
	Dir string
	// Remarks are sentences on text in the file that is valid, but is probably a mistake.
	Remarks []string

	Paths        []Glob
	Replicas     []Glob
	Exclude      []Glob
	Select       []string
	Ignore       []Ignore
	Severity     map[string]string
	FailOn       string
	DANSRevision string
	Archives     bool
	NoCache      bool
	// LargeObjects is an address, as the user would type it from the working directory.
	LargeObjects string
	Bags         bool
	// PerVersionProperties is nil only if the key is absent.
	PerVersionProperties []string
	PropertySchemas      map[string]*jsondoc.Schema
}

// Find returns the config file in dir or the nearest one above it, as the user
// would type it from the working directory, or "" if there is none.
func Find(dir string) (string, error) {
	working, err := os.Getwd()
	if err != nil {
		return "", err
	}
	for dir = absolute(working, dir); ; dir = filepath.Dir(dir) {
		for _, name := range fileNames {
			file := filepath.Join(dir, name)
			if _, err := os.Lstat(file); err == nil {
				return shorten(working, file), nil
			} else if !errors.Is(err, fs.ErrNotExist) {
				return "", fmt.Errorf("cannot look for a config file: %w", err)
			}
		}
		if filepath.Dir(dir) == dir {
			return "", nil
		}
	}
}

// Targets returns what Paths names, as the user would type it from the working
// directory. A glob that matches nothing is an error, so that a run does not
// pass when a store has moved. A plain path is returned whether or not it exists.
func (c *Config) Targets() ([]string, error) { return c.expand(c.Paths) }

// ReplicaAddresses is Targets for Replicas.
func (c *Config) ReplicaAddresses() ([]string, error) { return c.expand(c.Replicas) }

func (c *Config) expand(globs []Glob) ([]string, error) {
	var targets []string
	for _, glob := range globs {
		matches, err := glob.expand()
		if err != nil {
			return nil, fmt.Errorf("%s:%d: %w", c.File, glob.Line, err)
		}
		targets = append(targets, matches...)
	}
	return targets, nil
}

// Includes reports whether an entry of Paths covers path, which need not exist.
func (c *Config) Includes(path string) bool {
	return slices.ContainsFunc(c.Paths, func(g Glob) bool { return g.Covers(path) })
}

// Excludes reports whether an entry of Exclude covers path.
func (c *Config) Excludes(path string) bool {
	return slices.ContainsFunc(c.Exclude, func(g Glob) bool { return g.Covers(path) })
}

// SeverityOf returns the severity given for a code, or else for its family.
func (c *Config) SeverityOf(code string) (string, bool) {
	if severity, found := c.Severity[code]; found {
		return severity, true
	}
	severity, found := c.Severity[codes.Family(code)]
	return severity, found
}

// Ignore hides the findings that match all its fields.
type Ignore struct {
	// Code is a code or a family.
	Code string
	// Path is nil for any path.
	Path *Glob
	// Object is an id, or "" for any.
	Object string
	Reason string
	Line   int
}

// Matches reports whether the entry hides a finding with that code, path and id.
func (i Ignore) Matches(code, path, object string) bool {
	return codes.Matches(i.Code, code) &&
		(i.Object == "" || i.Object == object) &&
		(i.Path == nil || i.Path.Covers(path))
}
