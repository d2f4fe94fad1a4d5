package spec_test

import (
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/ruletest"
)

func TestMutableHeadUnderItsOldName(t *testing.T) {
	const head = "extensions/mutable-head/HEAD"
	first, second := ocfltest.Change{"a.txt": "a\n"}, ocfltest.Change{"r1/b.txt": "b\n"}
	tree := ocfltest.NewObject("urn:example:1", first).Tree()
	tree.Add(head, ocfltest.NewObject("urn:example:1", first, second).Tree().Sub("v2"))
	tree.Replace(head+"/inventory.json", `"v2/`, `"`+head+"/")
	tree["extensions/mutable-head/revisions/r1"] = ""

	const oldName = "W013 extensions/mutable-head: ...Fedora"
	ruletest.Run(t, tree, []ruletest.Case{
		{Name: "sound", Want: []string{oldName}},
		{
			Name: "damaged content", Edit: ocfltest.Put(head+"/content/r1/b.txt", "rot"),
			Want: []string{oldName, "E092 " + head + `/content/r1/b.txt: ..."r1/b.txt" in v2`},
		},
		{Name: "unlisted content", Edit: ocfltest.Put(head+"/content/r1/c", "c"), Want: []string{oldName, "E023"}},
		{Name: "no sidecar", Edit: ocfltest.Remove(head + "/inventory.json.sha512"), Want: []string{oldName, "E058"}},
		{Name: "no inventory", Edit: ocfltest.Remove(head + "/inventory.json"), Want: []string{oldName, "MUT001"}},
		{
			Name: "beside the registered name", Edit: ocfltest.Put("extensions/0005-mutable-head/x", ""),
			Want: []string{oldName, "MUT001", "RUN001 " + head + ": ...two mutable heads"},
		},
	})
}

func TestExtensionsOfRealStores(t *testing.T) {
	object := ocfltest.NewObject("urn:example:1", ocfltest.Change{"a.txt": "a\n"})
	extensions := ocfltest.ObjectPath(object.ID) + "/extensions/"
	withConfig := func(name string) ocfltest.Edit {
		return ocfltest.Put(extensions+name+"/config.json", `{"extensionName": "`+name+`"}`)
	}
	ruletest.Run(t, ocfltest.Root(object), []ruletest.Case{
		{Name: "layout 0011 in an object", Edit: withConfig("0011-direct-clean-path-layout")},
		{Name: "another layout in an object", Edit: withConfig(ocfltest.Layout), Want: []string{"EXT004"}},
		{Name: "a local config", Edit: ocfltest.Put("extensions/house/config.json", "{}"), Want: []string{"W016"}},
		{
			Name: "a local config with another name", Want: []string{"W016", "EXT002"},
			Edit: ocfltest.Put("extensions/house/config.json", `{"extensionName": "flat"}`),
		},
		{
			Name: "a numbered extension is not local", Want: []string{"W016", "EXT002"},
			Edit: ocfltest.Put("extensions/0999-new/config.json", "{}"),
		},
		{Name: "an empty extensions", Edit: ocfltest.Put(extensions, ""), Want: []string{"E073 ...ocfl-java"}},
	})
}
