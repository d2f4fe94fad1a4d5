package archive

import (
	"errors"
	"path"
	"regexp"

	"github.com/go-json-experiment/json/jsontext"
	"golang.org/x/text/encoding/charmap"

	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

const inventoryName = "inventory.json"

// codePages are tried in this order. The zip format names only the first, but tools on Windows use
// the code page of the machine, and do not record which that is.
var codePages = []*charmap.Charmap{
	charmap.CodePage437, charmap.CodePage850, charmap.CodePage852, charmap.CodePage855, charmap.CodePage860,
	charmap.CodePage862, charmap.CodePage863, charmap.CodePage865, charmap.CodePage866, charmap.Windows874,
	charmap.Windows1250, charmap.Windows1251, charmap.Windows1252, charmap.Windows1258,
}

var (
	inVersion   = regexp.MustCompile(`(^|/)v[0-9]+/`)
	errCodePage = errors.New("its name is not in UTF-8, and no known code page turns it into a path of " +
		"the inventory; pack the archive again with a tool that writes UTF-8 names")
)

// decode turns the names that are in a code page into UTF-8. It takes the one code page in which
// most of them are paths that the inventories in the archive list.
func (z *zipNames) decode(found *index, from *Reader) {
	if len(z.undecoded) == 0 {
		return
	}
	listed := z.listedPaths(found, from)
	best, bestCount := codePages[0], 0
	for _, page := range codePages {
		count := 0
		for _, i := range z.undecoded {
			if listed.has(found.items[i].Path, page) {
				count++
			}
		}
		if count > bestCount {
			best, bestCount = page, count
		}
	}
	for _, i := range z.undecoded {
		item := &found.items[i]
		// If other names confirm the code page, this one is merely not in the inventory.
		if bestCount == 0 && item.Kind == store.Regular && inVersion.MatchString(item.Path) {
			found.problems = append(found.problems, Problem{decodeName(item.Path, best), errCodePage})
		}
		item.Path = decodeName(item.Path, best)
	}
}

func decodeName(name string, page *charmap.Charmap) string {
	decoded, _ := page.NewDecoder().String(name) // no byte is an error
	return decoded
}

// inventoryStrings holds the strings of inventories, by the directory of each.
type inventoryStrings map[string]map[string]bool

func (s inventoryStrings) has(name string, page *charmap.Charmap) bool {
	for _, dir := range slash.Ancestors(name) {
		if strings := s[dir]; strings != nil && strings[decodeName(slash.Rel(dir, name), page)] {
			return true
		}
	}
	return false
}

// listedPaths reads the inventories that lie above the undecoded names.
func (z *zipNames) listedPaths(found *index, from *Reader) inventoryStrings {
	above := map[string]bool{}
	for _, i := range z.undecoded {
		for _, dir := range slash.Ancestors(found.items[i].Path) {
			above[dir] = true
		}
	}
	listed := inventoryStrings{}
	for _, item := range found.items {
		dir := slash.Parent(item.Path)
		if base := path.Base(item.Path); above[dir] && (base == inventoryName || base == inventoryName+"ld") {
			listed[dir] = pathsIn(from, item.Value)
		}
	}
	return listed
}

// pathsIn returns the strings of a JSON file that look like content paths, as far as it can be read.
func pathsIn(from *Reader, e Entry) map[string]bool {
	file, err := from.Open(e)
	if err != nil {
		return nil
	}
	defer file.Close()
	paths := map[string]bool{}
	for decoder := jsontext.NewDecoder(file, jsontext.AllowDuplicateNames(true)); ; {
		token, err := decoder.ReadToken()
		if err != nil {
			return paths
		}
		if token.Kind() == '"' && inVersion.MatchString(token.String()) {
			paths[token.String()] = true
		}
	}
}
