package packagingformat

import (
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/dans"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/shared"
)

var (
	pfr001 = &rules.Rule{
		Code: "PFR001", Severity: rules.Error, Citation: overview,
		Title: "A file of the packaging format registry is missing or misnamed",
		Explanation: "The registry has two files. config.json names its two digest algorithms, and " +
			"packaging_format_inventory.json lists the formats. Without the inventory, the formats that objects name " +
			"cannot be checked. Clients do not read an inventory whose name is spelt in another way.",
		Remedy: "Restore or rename the file. If the root should have no packaging format registry, remove the " +
			"directory.",
	}
	pfr002 = &rules.Rule{
		Code: "PFR002", Severity: rules.Error, Citation: parameters,
		Title: "The config of the packaging format registry is malformed",
		Explanation: "Besides extensionName, config.json has exactly two keys. digestAlgorithm is the algorithm of " +
			"the inventory's sidecar, and packagingFormatDigestAlgorithm is that of the manifest's keys. Each is " +
			"md5, sha1, sha256 or sha512.",
		Remedy: "Name the algorithms that the sidecar and the keys were made with, and remove any other key.",
	}
	pfr003 = &rules.Rule{
		Code: "PFR003", Severity: rules.Error, Citation: inventorySection,
		Title: "The packaging format inventory is malformed",
		Explanation: "packaging_format_inventory.json is a JSON object in UTF-8, whose only key is manifest. The " +
			"manifest is an object with an entry for each format. An entry has exactly three strings: name, version " +
			"and summary.",
		Remedy: "If the file is damaged, restore it. Otherwise correct it, and then update its sidecar.",
	}
)

var (
	configSchema    = jsondoc.EmbeddedSchema("packaging-format-registry.schema.json")
	inventorySchema = jsondoc.EmbeddedSchema("packaging-format-inventory.schema.json")
)

func checkFilesExist(e *ocfl.Extension, r *check.Reporter) {
	missing := func(file *ocfl.Document, name string) *check.Fault {
		fault := r.Report(pfr001, file.Place(), check.Key{name}, "the packaging format registry has no %s", name)
		return shared.Lookalike(fault, e.Dir, name)
	}
	if e.Config.Missing() {
		missing(&e.Config, ocfl.ConfigName).Blocks(pfr002.Code, pfr007.Code)
	}
	if e.Index.Missing() {
		missing(&e.Index, dans.FormatInventoryFile).Blocks(pfr003.Code, pfr006.Code).Blocks(needManifest...)
	} else {
		shared.MisnamedCopies(r, pfr001, e.Dir, dans.FormatInventoryFile)
	}
}

func checkConfig(e *ocfl.Extension, r *check.Reporter) {
	if !e.Config.Value().Is(jsondoc.Object) {
		return
	}
	for _, v := range configSchema().Validate(e.Config.Value()) {
		if shared.AboutExtensionName(v) {
			continue
		}
		fault := shared.Violation(r, pfr002, &e.Config, v).Hint("%s", v.Hint)
		if v.Path[0] == dans.NamingAlgorithmKey || v.Nearest == dans.NamingAlgorithmKey {
			fault.Blocks(pfr007.Code)
		}
	}
}

func checkInventory(e *ocfl.Extension, r *check.Reporter) {
	file, top := &e.Index, e.Index.Value()
	if !top.Is(jsondoc.Object) {
		shared.JSONObject(r, pfr003, file, needManifest...)
		return
	}
	shared.Text(r, pfr003, file, top.Token)
	for _, member := range file.Doc.Duplicates {
		if !repeatsEntry(e, member) {
			shared.RepeatedKey(r, pfr003, file.At(member.Offset), member.Key)
		}
	}
	for _, v := range inventorySchema().Validate(top) {
		fault := shared.Violation(r, pfr003, file, v).Hint("%s", v.Hint)
		if dans.RegistriesOf(e).Formats == nil {
			fault.Blocks(needManifest...)
		}
	}
}
