package config

import (
	"os"
	"path/filepath"
	"strings"
)

// origin holds the directories that relative names start from.
type origin struct {
	working string
	// configs holds the config file's directory as it was given, and also with links resolved if that differs.
	configs []string
}

func newOrigin(file string) (*origin, error) {
	working, err := os.Getwd()
	if err != nil {
		return nil, err
	}
	o := &origin{working: working}
	dir := absolute(working, filepath.Dir(file))
	o.configs = []string{dir}
	if resolved, err := filepath.EvalSymlinks(dir); err == nil && resolved != dir {
		o.configs = append(o.configs, resolved)
	}
	return o, nil
}

func absolute(working, name string) string {
	if filepath.IsAbs(name) {
		return filepath.Clean(name)
	}
	return filepath.Join(working, name)
}

// fromConfig returns the relative path from the config file's directory to an absolute path.
func (o *origin) fromConfig(target string) string {
	for _, dir := range o.configs {
		if relative, err := filepath.Rel(dir, target); err == nil && filepath.IsLocal(relative) {
			return relative
		}
	}
	return relativeTo(o.configs[0], target)
}

// relativeTo leaves a path absolute if it is on another drive.
func relativeTo(dir, target string) string {
	if relative, err := filepath.Rel(dir, target); err == nil {
		return relative
	}
	return target
}

// shorten makes a path relative to the working directory, unless ".." would lead
// elsewhere because that directory was reached through a link.
func shorten(working, target string) string {
	relative := relativeTo(working, target)
	steps := strings.Repeat("../", leadingDotDots(filepath.ToSlash(relative))) + "."
	a, errA := os.Stat(steps)
	b, errB := os.Stat(filepath.Join(working, steps))
	if errA != nil || errB != nil || !os.SameFile(a, b) {
		return target
	}
	return relative
}
