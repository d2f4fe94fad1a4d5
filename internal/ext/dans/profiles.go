package dans

import (
	"path"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/ext/bagit"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
)

// Profile is a BagIt Profile in the directory of a packaging format.
type Profile struct {
	ocfl.Document
	*bagit.Profile
	// Format is the name/version of that packaging format.
	Format string
}

// readProfiles reads each JSON file in the directories of the registered formats, and keeps the profiles.
func readProfiles(r ocfl.ExtensionReader, e *ocfl.Extension) (profiles []*Profile) {
	manifest := e.Index.Value().Get("manifest")
	if manifest == nil {
		return nil
	}
	directories := e.Dir.Child(FormatsDirectory)
	seen := map[*ocfl.Node]bool{}
	for _, entry := range manifest.Members {
		format, named := FormatName(entry.Value)
		dir := directories.Child(entry.Key)
		if algorithm := FormatAlgorithm(e.Config.Value(), NamingAlgorithmKey); dir == nil && algorithm.IsHash() {
			dir = directories.Child(algorithm.Hex([]byte(format))) // only the key is wrong
		}
		if !named || seen[dir] {
			continue
		}
		seen[dir] = true
		for node := range dir.Descendants() {
			if file, isProfile := readProfile(r, node); isProfile {
				profiles = append(profiles, &Profile{file, bagit.ReadProfile(file.Value()), format})
			}
		}
	}
	return profiles
}

func readProfile(r ocfl.ExtensionReader, node *ocfl.Node) (file ocfl.Document, isProfile bool) {
	if !node.IsFile() || !strings.EqualFold(path.Ext(node.Path), ".json") {
		return file, false
	}
	dir := r.Top()
	if parent := slash.Parent(node.Path); parent != "" {
		dir, _ = dir.Find(parent)
	}
	if file, _ = r.ReadJSON(dir, node.Name()); file.Doc == nil || !bagit.IsProfile(file.Doc) {
		return file, false
	}
	r.LimitForSchema(file)
	return file, true
}
