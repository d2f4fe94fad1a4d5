package ocfltest

import (
	"fmt"
	"maps"
	"strings"
)

// Bag returns a valid BagIt 1.0 bag with a payload manifest in each algorithm. The paths of the payload lead from
// data/.
func Bag(payload Tree, algorithms ...string) Tree {
	bag := Tree{"bagit.txt": "BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n"}
	bag.Add("data", payload)
	size := 0
	for _, data := range payload {
		size += len(data)
	}
	bag["bag-info.txt"] = fmt.Sprintf("Source-Organization: Example archive\nPayload-Oxum: %d.%d\n", size, len(payload))
	encode := strings.NewReplacer("%", "%25", "\n", "%0A", "\r", "%0D")
	for _, algorithm := range algorithms {
		var manifest strings.Builder
		for _, path := range payload.Paths() {
			fmt.Fprintf(&manifest, "%s  data/%s\n", Digest(algorithm, payload[path]), encode.Replace(path))
		}
		bag["manifest-"+algorithm+".txt"] = manifest.String()
	}
	return bag
}

// StatesOf returns an object whose versions have exactly these logical states.
func StatesOf(id string, states ...Tree) Object {
	object := Object{ID: id}
	var previous Tree
	for _, state := range states {
		change := Change{}
		for path := range previous {
			change[path] = Removed
		}
		maps.Copy(change, state)
		object.Versions, previous = append(object.Versions, change), state
	}
	return object
}

// FormatRegistry returns the directory of a packaging format registry with one format, given as name/version.
// If profile is not empty, it is the text of profile.json in the format's directory.
func FormatRegistry(format, profile string) Tree {
	name, version, _ := strings.Cut(format, "/")
	key := Digest("md5", format)
	tree := Tree{"packaging_formats/" + key + "/README.txt": "How to unpack " + format + "\n"}
	if profile != "" {
		tree["packaging_formats/"+key+"/profile.json"] = profile
	}
	tree["config.json"] = JSON(map[string]string{
		"extensionName": "packaging-format-registry", "packagingFormatDigestAlgorithm": "md5",
		"digestAlgorithm": "sha512",
	})
	entry := map[string]string{"name": name, "version": version, "summary": "A format for tests"}
	inventory := map[string]map[string]map[string]string{"manifest": {key: entry}}
	tree.PutWithSidecar("packaging_format_inventory.json", "sha512", JSON(inventory))
	return tree
}
