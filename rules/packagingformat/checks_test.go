package packagingformat_test

import (
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/ruletest"
)

const (
	inventory = ruletest.Formats + "/packaging_format_inventory.json"
	bagItKey  = "05b408a38e341de9bb4316aa812115ee"
	bagIt     = ruletest.Formats + "/packaging_formats/" + bagItKey
)

func TestPackagingFormatRegistry(t *testing.T) {
	const config, directory = ruletest.Formats + "/config.json", ruletest.Formats + "/packaging_formats"
	again := func(key string) ocfltest.Edit {
		return ocfltest.Replace(inventory, `"manifest": {`,
			`"manifest": {"`+key+`": {"name": "BagIt", "version": "v1.0", "summary": ""},`)
	}
	capitals := strings.ToUpper(bagItKey)
	ruletest.Run(t, ruletest.Vault(t), []ruletest.Case{
		{Name: "no config", Want: []string{"PFR001 ...config.json"}, Edit: ocfltest.Remove(config)},
		{
			Name: "no naming algorithm", Want: []string{"PFR002 ...lacks"},
			Edit: ocfltest.Rewrite(config,
				`{"extensionName": "packaging-format-registry", "digestAlgorithm": "sha512"}`),
		},
		{
			Name: "fixity-only algorithm", Want: []string{"PFR002"},
			Edit: ocfltest.Replace(config, "sha512", "blake2b-512"),
		},
		{
			Name: "sidecar of old config", Want: []string{"PFR004 ...must be in sha1"},
			Edit: ocfltest.Replace(config, "sha512", "sha1"),
		},
		{
			Name: "keys of old config", Want: []string{"PFR007", "PFR007 ...computed with md5"},
			Edit: ocfltest.Replace(config, "md5", "sha256"),
		},
		{Name: "inventory cut short", Want: []string{"PFR003"}, Edit: ocfltest.Rewrite(inventory, `{"manifest": {`)},
		{Name: "manifest is an array", Want: []string{"PFR003"}, Edit: ocfltest.Rewrite(inventory, `{"manifest": []}`)},
		{
			Name: "misspelt manifest", Want: []string{`PFR003 ...did you mean "manifest"`},
			Edit: ocfltest.Replace(inventory, `"manifest"`, `"Manifest"`),
		},
		{
			Name: "entry lost its name", Want: []string{"PFR003"},
			Edit: ocfltest.Replace(inventory, `"name": "BagIt",`, ""),
		},
		{
			Name: "name given twice", Want: []string{"PFR003 ...occurs twice"},
			Edit: ocfltest.Replace(inventory, `"name": "BagIt",`, `"name": "BagIt", "name": "Bag",`),
		},
		{Name: "entry pasted whole", Want: []string{"PFR010"}, Edit: again(bagItKey)},
		{Name: "entry under another key", Want: []string{`PFR010 ...the key "00"`}, Edit: again("00")},
		{
			Name: "only the key is wrong", Want: []string{"PFR007 ..." + bagItKey},
			Edit: ocfltest.Replace(inventory, bagItKey, "../.."),
		},
		{
			Name: "key in capitals",
			Edit: ocfltest.All(ocfltest.Replace(inventory, bagItKey, capitals),
				ocfltest.Move(bagIt, directory+"/"+capitals)),
		},
		{
			Name: "directory in capitals", Want: []string{"PFR008 ...letter case", "PFR009"},
			Edit: ocfltest.Move(bagIt, directory+"/"+capitals),
		},
		{
			Name: "file for a directory", Want: []string{"PFR008 ...not a directory"},
			Edit: ocfltest.All(ocfltest.Remove(bagIt), ocfltest.Rewrite(bagIt, "text")),
		},
		{
			Name: "misnamed directory", Want: []string{`PFR008 ..."packaging-formats"`},
			Edit: ocfltest.Move(directory, ruletest.Formats+"/packaging-formats"),
		},
		{
			Name: "file for all directories", Want: []string{"PFR008 ...is a file"},
			Edit: ocfltest.All(ocfltest.Remove(directory), ocfltest.Rewrite(directory, "text")),
		},
		{
			Name: "nameless and undocumented", Want: []string{"PFR003", `PFR008 ...the entry "05b4`},
			Edit: ocfltest.All(ocfltest.Replace(inventory, `"name": "BagIt",`, ""), ocfltest.Remove(bagIt)),
		},
		{
			Name: "later entry has a taken name", Want: []string{"OVP013", "PFR010"},
			Edit: ocfltest.All(ocfltest.Replace(inventory, "Loose files", "BagIt"),
				ocfltest.Replace(inventory, `"v1"`, `"v1.0"`)),
		},
		{
			Name: "no extensionName", Want: []string{"EXT002"},
			Edit: ocfltest.Replace(config, `"extensionName": "packaging-format-registry",`, ""),
		},
		{Name: "a stray file", Want: []string{"PFR009 ...Finder"}, Edit: ocfltest.Rewrite(directory+"/.DS_Store", "")},
		{
			Name: "no formats yet", Want: []string{"OVP013", "OVP013", "OVP013 ...registry is empty"},
			Edit: ocfltest.All(ocfltest.Remove(directory), ocfltest.Rewrite(inventory, `{"manifest": {}}`)),
		},
	})
}

func TestInventoryFileAndSidecar(t *testing.T) {
	const sidecar = inventory + ".sha512"
	hyphenated := strings.ReplaceAll(inventory, "_", "-")
	ruletest.Run(t, ruletest.Vault(t), []ruletest.Case{
		{Name: "no inventory", Edit: ocfltest.Remove(inventory), Want: []string{"PFR001 " + inventory + ": "}},
		{Name: "a misnamed copy", Edit: ocfltest.Put(hyphenated, "{}"), Want: []string{"PFR001 " + hyphenated + ": "}},
		{Name: "no sidecar", Edit: ocfltest.Remove(sidecar), Want: []string{"PFR004 " + sidecar + ": "}},
		{Name: "an empty sidecar", Edit: ocfltest.Put(sidecar, ""), Want: []string{"PFR005 " + sidecar + ": "}},
		{
			Name: "edited", Edit: func(tree ocfltest.Tree) { tree[inventory] = " " + tree[inventory] },
			Want: []string{"PFR006 " + inventory + ": ...fix --edits"},
		},
	})
}
