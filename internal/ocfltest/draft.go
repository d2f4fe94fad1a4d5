package ocfltest

// EarlyDraft returns an object of two versions in the form of OCFL's early draft. The first version stores
// v1/a.txt with the line "one", and the second adds v2/b.txt with the line "two".
func EarlyDraft(id string) Tree {
	one, two := Digest("sha512", "one\n"), Digest("sha512", "two\n")
	type version struct {
		Type    string            `json:"type"`
		ID      string            `json:"id"`
		Created string            `json:"created"`
		Members []string          `json:"members"`
		User    map[string]string `json:"user,omitempty"`
	}
	inventory := struct {
		Context  string    `json:"@context"`
		Type     string    `json:"type"`
		ID       string    `json:"id"`
		Manifest Digests   `json:"manifest"`
		Versions []version `json:"versions"`
	}{
		"https://ocfl.org/v1.0/", "ocfl:Object", id, Digests{one: {"v1/a.txt"}},
		[]version{{"ocfl:Version", "v1", "2018-05-01T10:00:00Z", []string{one}, nil}},
	}
	first := JSON(inventory)
	inventory.Manifest[two] = []string{"v2/b.txt"}
	inventory.Manifest[Digest("sha512", first)] = []string{"v1/inventory.jsonld"}
	user := map[string]string{"name": "Ingest service", "email": "ingest@example.org"}
	inventory.Versions = append(inventory.Versions,
		version{"ocfl:Version", "v2", "2018-06-01T10:00:00Z", []string{one, two}, user})
	return Tree{
		"0=ocfl_object_1.0": "", "inventory.jsonld": JSON(inventory), "logs/.keep": "",
		"v1/a.txt": "one\n", "v1/inventory.jsonld": first, "v2/b.txt": "two\n",
	}
}
