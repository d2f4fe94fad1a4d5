package target

import (
	"os"
	"path/filepath"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfl/detect"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
)

// enclosing finds the outermost root or object above a site.
func (l *Locator) enclosing(site Site) (outer string, role detect.Role, err error) {
	if l.roles == nil {
		l.roles = map[siteKey]detect.Role{}
	}
	for _, above := range slash.Ancestors(site.Path) {
		role, known := l.roles[siteKey{site.Volume, above}]
		if !known {
			if role, err = detect.RoleAbove(site.Volume.Top, above); err != nil {
				return "", detect.Plain, err
			}
			l.roles[siteKey{site.Volume, above}] = role
		}
		if role != detect.Plain {
			return above, role, nil
		}
	}
	return "", detect.Plain, nil
}

// StoreAround returns the root or object in which a file on disk lies or would lie, or "".
func StoreAround(file string) string {
	l := Locator{Volumes: &Volumes{}}
	defer l.Close()
	site, err := l.onDisk(linkEnd(file), true)
	if err != nil {
		return ""
	}
	if outer, role, _ := l.enclosing(site); role != detect.Plain {
		return within(site, outer, role).Shown
	}
	return ""
}

// linkEnd follows links to the file that would be written, even if it is not there yet.
func linkEnd(file string) string {
	const mostLinks = 40
	for range mostLinks {
		next, err := os.Readlink(file)
		if err != nil {
			break
		}
		if dir, err := filepath.EvalSymlinks(filepath.Dir(file)); err == nil && !filepath.IsAbs(next) {
			next = filepath.Join(dir, next)
		}
		file = next
	}
	return file
}
