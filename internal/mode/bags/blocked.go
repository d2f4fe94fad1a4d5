package bags

import (
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/check/trait"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

const family = "BAG"

// block notes that a code, or the whole family, cannot be checked because of a damaged file.
func (c *objectCheck) block(file *ocfl.ContentFile, code string) {
	if file == nil {
		c.inventoryBroken = true
		return
	}
	if c.blocked == nil {
		c.blocked = map[string]string{}
	}
	if c.blocked[file.Path()] != family {
		c.blocked[file.Path()] = code
	}
}

// markBlockers tells the object's other faults which checks of bags they have stopped.
// So the run does not pass if policy hides such a fault.
func (c *objectCheck) markBlockers(faults []*check.Fault) {
	for _, fault := range faults {
		switch code := c.blocked[fault.Place.Path]; {
		case fault.Rule.Severity != rules.Error || trait.Has(fault.Rule, trait.CannotBeIgnored):
		case code == family, c.inventoryBroken && c.isInInventory(fault):
			fault.Blocks(family)
		case code != "":
			fault.BlocksUnlessIgnored(code)
		}
	}
}

func (c *objectCheck) isInInventory(fault *check.Fault) bool {
	head := c.Object.MutableHead
	return fault.Place.Path == c.Object.Current.Path || fault.Place.Path == ocfl.InventoryName ||
		head != nil && head.Dir != nil && fault.Place.Path == head.Dir.Inventory.Path
}
