package spec_test

import (
	"strings"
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

func TestEmptiedInventories(t *testing.T) {
	empty := func(dir string) ocfltest.Edit {
		return ocfltest.All(ocfltest.Put(dir+"inventory.json", ""), ocfltest.Put(dir+"inventory.json.sha512", ""))
	}
	const fromHead, fromRoot = "...v2/inventory.json matches its sidecar: restore", "...restore v2/inventory.json"
	ruletest.Run(t, twoVersions.Tree(), []ruletest.Case{
		{Name: "root", Edit: empty(""), Want: []string{"E033 ...v2 is sound", "E061 " + fromHead, "E064 " + fromHead}},
		{
			Name: "head", Edit: empty("v2/"),
			Want: []string{"E033 v2/...from the root inventory", "E061 v2/" + fromRoot, "E064 " + fromRoot},
		},
		{Name: "earlier", Edit: empty("v1/"), Want: []string{"E033 v1/...from a replica", "E061 v1/"}},
		{
			Name: "all", Edit: ocfltest.All(empty(""), empty("v1/"), empty("v2/")),
			Want: []string{"E033 inventory.json...v2/inventory.json has the same fault", "E033 v1/", "E061", "E061",
				"E061"},
		},
	})
}

func TestLoneInventoryUnderAnyName(t *testing.T) {
	text := twoVersions.Tree()["inventory.json"]
	badHead := strings.Replace(text, `"head": "v2"`, `"head": "v9"`, 1)
	tree := ocfltest.Tree{
		"bad_head.json":      badHead,
		"inventory.json.bak": text,
		"cut.json":           text[:len(text)/2],
		"late_type.json":     `{"x": "` + strings.Repeat("x", 100_000) + `",` + text[1:],
		"no_content.json":    strings.ReplaceAll(text, "/content/", "/"),
	}
	ruletest.Run(t, tree, []ruletest.Case{
		{Name: "bad head", Path: "bad_head.json", Want: []string{"E040 bad_head.json:"}},
		{Name: "not named .json", Path: "inventory.json.bak"},
		{Name: "cut short", Path: "cut.json", Want: []string{"E033 cut.json:"}},
		{Name: "type at the end", Path: "late_type.json", Want: []string{"E102"}},
		{Name: "no content directory", Path: "no_content.json", Want: []string{"E021 ...leave out"}},
	})
	_, summary := ruletest.Case{Path: "bad_head.json"}.Check(t, tree)
	if remarks := strings.Join(summary.Remarks, " "); !strings.Contains(remarks, "Checked 1 inventory") {
		t.Errorf("the summary does not say what was checked: %q", remarks)
	}
}
