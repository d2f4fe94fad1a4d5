package ocfltest

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// Inventory is an inventory to edit. A field with its zero value is not written.
type Inventory struct {
	ID               string             `json:"id,omitzero"`
	Type             string             `json:"type,omitzero"`
	DigestAlgorithm  string             `json:"digestAlgorithm,omitzero"`
	Head             string             `json:"head,omitzero"`
	ContentDirectory string             `json:"contentDirectory,omitzero"`
	Manifest         Digests            `json:"manifest,omitzero"`
	Versions         Versions           `json:"versions,omitzero"`
	Fixity           map[string]Digests `json:"fixity,omitzero"`
}

// Digests maps digests to paths.
type Digests map[string][]string

// Versions maps the names of versions to their blocks.
type Versions map[string]*Version

// Version is a version block.
type Version struct {
	Created string  `json:"created,omitzero"`
	Message string  `json:"message,omitzero"`
	User    User    `json:"user,omitzero"`
	State   Digests `json:"state,omitzero"`
}

// User is who made a version.
type User struct {
	Name    string `json:"name,omitzero"`
	Address string `json:"address,omitzero"`
}

// MarshalJSON puts v10 after v9, as clients do.
func (v Versions) MarshalJSON() ([]byte, error) {
	var members []string
	for _, name := range slices.SortedFunc(maps.Keys(v), byNumber) {
		members = append(members, JSON(name)+":"+JSON(v[name]))
	}
	return []byte("{" + strings.Join(members, ",") + "}"), nil
}

func byNumber(a, b string) int { return cmp.Or(len(a)-len(b), strings.Compare(a, b)) }

// JSON returns a value as the text of a JSON file, indented by two spaces.
func JSON(value any) string {
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	check(encoder.Encode(value))
	return text.String()
}

var inventoryPath = regexp.MustCompile(`^(v[0-9]+/)?inventory\.json$`)

// Inventories returns the paths of all the inventories of the object in dir.
func (t Tree) Inventories(dir string) []string {
	var names []string
	for _, name := range t.Sub(dir).Paths() {
		if inventoryPath.MatchString(name) {
			names = append(names, within(dir)+name)
		}
	}
	if names == nil {
		panic(fmt.Sprintf("ocfltest: there is no inventory in %q", dir))
	}
	return names
}

// EditInventory changes one inventory, and updates its sidecar.
func (t Tree) EditInventory(name string, edit func(*Inventory)) {
	t.Edit(name, func(text string) string {
		var inventory Inventory
		check(json.Unmarshal([]byte(text), &inventory))
		edit(&inventory)
		return JSON(inventory)
	})
}

// EditInventories changes all the inventories of the object in dir.
func (t Tree) EditInventories(dir string, edit func(*Inventory)) {
	for _, name := range t.Inventories(dir) {
		t.EditInventory(name, edit)
	}
}

// ReplaceInInventories replaces text in those inventories of the object in dir
// that have it, which the root inventory must.
func (t Tree) ReplaceInInventories(dir, from, to string) {
	for _, name := range t.Inventories(dir) {
		if name == within(dir)+"inventory.json" || strings.Contains(t[name], from) {
			t.Replace(name, from, to)
		}
	}
}
