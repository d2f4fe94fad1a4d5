// Package spec checks objects and storage roots against OCFL 1.0 and 1.1, under
// the specification's own codes.
package spec

import (
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// Checks lists the checks of the families E and W.
var Checks = []rules.Check{
	{Rules: uses(e003, e063), Run: check.NoStore(checkNoStore)},
	{Rules: uses(e089, e090), Run: check.Tree(checkFileKinds)},

	{Rules: uses(e069, e076, e077, e078, e079, e080), Run: check.Root(checkRootDeclaration)},
	{Rules: uses(e070, e071), Run: check.Root(checkLayoutFile)},
	{Rules: uses(e086, e112, w013, w016), Run: check.Root(checkRootExtensions)},
	{Rules: uses(e073), Run: check.Root(checkEmptyInRoot)},
	{Rules: uses(e073, e084, e085), Run: check.Branch(checkBranch)},
	{Rules: uses(e081), Run: check.InRoot(checkObjectNotNewer)},
	{Rules: uses(e083), Run: check.InRoot(checkObjectPlace)},
	{Rules: uses(e037), Run: check.ObjectIndex(checkUniqueIDs)},
	{Rules: uses(w015), Run: check.ObjectIndex(checkNotMixed)},

	{Rules: uses(e003, e004, e005, e006, e007), Run: check.Object(checkObjectDeclaration)},
	{Rules: uses(e001, e063), Run: check.Object(checkObjectRoot)},
	{Rules: uses(e067, w013), Run: check.Object(checkObjectExtensions)},
	{Rules: uses(e073), Run: check.Object(checkEmptyInObject)},
	{Rules: uses(e008, e009, e010, e011, e012, e013, e046, w001), Run: check.Object(checkVersionDirNames)},
	{Rules: uses(e015, w002, w010), Run: check.Object(checkVersionDirs)},
	{Rules: uses(e023, e024, w003), Run: check.Object(checkContentDirs)},
	{Rules: uses(e092, e093), Run: check.Object(checkContent)},
	{Rules: uses(e058, e059, e060, e061, e064), Run: check.Object(checkSidecars)},
	{Rules: uses(e038, e103), Run: check.Object(checkConformanceOrder)},

	{Rules: uses(e033, e102), Run: check.Inventory(checkJSON)},
	{Rules: uses(e036, e041), Run: check.Inventory(checkRequiredKeys)},
	{Rules: uses(e037, w005), Run: check.Inventory(checkID)},
	{Rules: uses(e038), Run: check.Inventory(checkType)},
	{Rules: uses(e025, w004), Run: check.Inventory(checkDigestAlgorithm)},
	{Rules: uses(e017, e018, e108), Run: check.Inventory(checkContentDirectoryKey)},
	{Rules: uses(e040), Run: check.Inventory(checkHead)},
	{
		Rules: uses(e008, e009, e010, e011, e012, e013, e045, e046, e104, e105, w001),
		Run:   check.Inventory(checkVersionNames),
	},
	{Rules: uses(e047, e048, e049, e054, e094, w007, w008, w009), Run: check.Inventory(checkVersionBlocks)},
	{Rules: uses(e033, e050, e051), Run: check.Inventory(checkStates)},
	{Rules: uses(e052, e053, e095), Run: check.Inventory(checkLogicalPaths)},
	{Rules: uses(e029, e030, e031, e032, e039, e041, e092, e096, e106), Run: check.Inventory(checkManifest)},
	{Rules: uses(e107), Run: check.Inventory(checkManifestIsUsed)},
	{Rules: uses(e029, e030, e031, e032, e056, e057, e097, e111), Run: check.Inventory(checkFixity)},
	{Rules: uses(e035, e099, e100, e101), Run: check.Inventory(checkContentPaths)},
	{Rules: uses(e014, e016, e021, e042), Run: check.Inventory(checkContentPathStarts)},
	{Rules: uses(e019, e020, e037, e110), Run: check.Inventory(checkSameObject)},
	{Rules: uses(e066, w011), Run: check.Inventory(checkSameVersions)},
	{Rules: uses(e023), Run: check.Inventory(checkEarlierManifest)},

	{Rules: unreportedCodes},
}

func uses(list ...*rules.Rule) []*rules.Rule { return list }

// The codes that cannot be checked after a fault such as a missing inventory.
var (
	allOfAnObject = []string{"E", "W", "OVP", "MUT", "HIS", "POR"}
	allOfAStore   = slices.Concat(allOfAnObject, []string{"EXT", "SCH", "PRR", "PFR", "DFT"})
	contentRules  = []string{"E023", "E092", "E093"}
)

var (
	only10 = []string{string(ocfl.Spec10)}
	only11 = []string{string(ocfl.Spec11)}
)

// bySpec picks the code for a fault that the two versions number differently.
func bySpec(spec ocfl.Spec, in10, in11 *rules.Rule) *rules.Rule {
	if spec == ocfl.Spec10 {
		return in10
	}
	return in11
}
