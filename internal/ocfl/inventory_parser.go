package ocfl

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
)

// The keys that the specification describes.
var (
	inventoryKeys = []string{"id", "type", "digestAlgorithm", "head", "contentDirectory", "manifest", "versions",
		"fixity"}
	versionKeys = []string{"created", "state", "message", "user"}
	userKeys    = []string{"name", "address"}
)

// ParseInventory reads an inventory's bytes, which it goes on to share. Version
// blocks that are written exactly as in base, which may be nil, are not parsed again.
func ParseInventory(file Document, raw []byte, base *Inventory) *Inventory {
	if !base.Usable() {
		base = nil
	}
	file.Doc = jsondoc.Presume(raw)
	if inv := parse(file, base); inv.Top.Kind != jsondoc.Absent {
		return inv
	}
	file.Doc = jsondoc.New(raw)
	return parse(file, base)
}

// HasInventoryType reports whether JSON has the "type" of an inventory. What follows that key may be malformed.
func HasInventoryType(raw []byte) bool {
	inv := &Inventory{Document: Document{Doc: jsondoc.New(raw)}}
	inv.Doc.Scan(func(s *jsondoc.Scanner) {
		p := &parser{Scanner: s, inv: inv}
		p.fields(&inv.Top, inventoryKeys, &inv.KeyProblems, func(key string) {
			if value := p.flat(); key == "type" {
				inv.Type = value
			}
		})
	})
	return strings.Contains(inv.Type.Text, "//ocfl.io/") && strings.HasSuffix(inv.Type.Text, "#inventory")
}

func parse(file Document, base *Inventory) *Inventory {
	inv := &Inventory{Document: file, Base: base}
	if !file.Doc.Scan(func(s *jsondoc.Scanner) { (&parser{Scanner: s, inv: inv}).inventory() }) {
		return &Inventory{Document: file, Base: base}
	}
	if inv.DigestAlgorithm.Kind == jsondoc.String {
		inv.Algorithm = digest.Lookup(inv.DigestAlgorithm.Text)
	}
	inv.link()
	return inv
}

type parser struct {
	*jsondoc.Scanner
	inv    *Inventory
	costly int
	// freeEntries and freePaths are empty. Their capacity is for the next block.
	freeEntries, freePaths []span
}

// MaxCostlyParts is the most versions, fixity algorithms and misplaced keys or values in
// one inventory. Each takes up to a hundred times its bytes in memory.
const MaxCostlyParts = 250_000

func (p *parser) countCostly() {
	if p.costly++; p.costly > MaxCostlyParts {
		p.GiveUp(fmt.Sprintf("has more than %d versions, fixity algorithms and misplaced keys or values",
			MaxCostlyParts))
	}
}

// flat reads a value whose children, if it has any, are of no use.
func (p *parser) flat() jsondoc.Token { return p.Leave(p.Next()) }

// object reads the start of a value, and reports whether members follow.
func (p *parser) object(into *jsondoc.Token) bool {
	if *into = p.Next(); into.Kind != jsondoc.Object {
		p.Leave(*into)
	}
	return into.Kind == jsondoc.Object
}

// fields reads an object with fixed keys. It calls read for the first value of each.
func (p *parser) fields(into *jsondoc.Token, allowed []string, problems *KeyProblems, read func(key string)) {
	if !p.object(into) {
		return
	}
	var seen uint
	for p.More() {
		key := p.Next()
		switch at := slices.Index(allowed, key.Text); {
		case at < 0:
			p.countCostly()
			problems.Unknown = append(problems.Unknown, UnknownKey{key, allowed})
			p.flat()
		case seen&(1<<at) != 0:
			p.countCostly()
			problems.Repeated = append(problems.Repeated, key)
			p.flat()
		default:
			seen |= 1 << at
			read(key.Text)
		}
	}
}

func (p *parser) inventory() {
	inv := p.inv
	p.reserve()
	p.fields(&inv.Top, inventoryKeys, &inv.KeyProblems, func(key string) {
		switch key {
		case "id":
			inv.ID = p.flat()
		case "type":
			inv.Type = p.flat()
		case "digestAlgorithm":
			inv.DigestAlgorithm = p.flat()
		case "head":
			inv.Head = p.flat()
		case "contentDirectory":
			inv.ContentDirectory = p.flat()
		case "manifest":
			p.pathMap(&inv.Manifest)
		case "versions":
			p.versions()
		case "fixity":
			p.fixity()
		}
	})
}

func (p *parser) versions() {
	inv := p.inv
	if !p.object(&inv.VersionsBlock) {
		return
	}
	for p.More() {
		key := p.Next()
		version := Version{Name: VersionName(key.Text), Offset: key.Offset}
		if !p.share(&version) {
			version.VersionBlock = p.versionBlock()
		}
		p.countCostly()
		inv.Versions = append(inv.Versions, version)
	}
	slices.SortStableFunc(inv.Versions, func(a, b Version) int { return CompareVersionNames(a.Name, b.Name) })
	kept := inv.Versions[:0]
	for _, version := range inv.Versions {
		if len(kept) > 0 && kept[len(kept)-1].Name == version.Name {
			inv.Repeated = append(inv.Repeated,
				jsondoc.Token{Text: string(version.Name), Offset: version.Offset, Kind: jsondoc.String})
		} else {
			kept = append(kept, version)
		}
	}
	inv.Versions = kept
}

// share takes the base's block if the bytes prove it equal. Inventories grow with
// the square of the versions, and nearly all of that is such blocks.
func (p *parser) share(version *Version) bool {
	if p.inv.Base == nil {
		return false
	}
	known := p.inv.Base.Version(version.Name)
	if known == nil || known.text == nil {
		return false
	}
	offset, same := p.SkipKnown(known.text)
	if same {
		version.VersionBlock, version.Shared, version.Shift = known.VersionBlock, true, offset-known.Block.Offset
	}
	return same
}

func (p *parser) versionBlock() *VersionBlock {
	block := &VersionBlock{}
	p.fields(&block.Block, versionKeys, &block.KeyProblems, func(key string) {
		switch key {
		case "created":
			block.Created = p.flat()
		case "message":
			block.Message = p.flat()
		case "state":
			p.pathMap(&block.State)
		case "user":
			p.user(block)
		}
	})
	if block.Block.Kind == jsondoc.Object {
		block.text = p.inv.Doc.Text[block.Block.Offset:p.Offset()]
	}
	return block
}

func (p *parser) user(block *VersionBlock) {
	p.fields(&block.User, userKeys, &block.KeyProblems, func(key string) {
		if key == "name" {
			block.UserName = p.flat()
		} else {
			block.UserAddress = p.flat()
		}
	})
}

func (p *parser) fixity() {
	inv := p.inv
	if !p.object(&inv.FixityBlock) {
		return
	}
	seen := map[string]bool{}
	for p.More() {
		key := p.Next()
		if seen[key.Text] {
			inv.Repeated = append(inv.Repeated, key)
		}
		seen[key.Text] = true
		fixity := &Fixity{Name: key, Algorithm: digest.LookupFixity(key.Text)}
		p.pathMap(&fixity.PathMap)
		p.countCostly()
		inv.Fixity = append(inv.Fixity, fixity)
	}
}

func (p *parser) pathMap(m *PathMap) {
	if !p.object(&m.Block) {
		return
	}
	if len(p.Text()) > math.MaxInt32 { // only after decoding from another encoding
		p.GiveUp("has more than 2 GiB of text")
	}
	m.text, m.entries, m.paths = p.Text(), p.freeEntries, p.freePaths
	for p.More() {
		entry := m.NumEntries()
		m.entries = appendDoubling(m.entries, m.spanOf(p.Next(), NoEntry))
		if value := p.Next(); value.Kind == jsondoc.Array {
			p.paths(m, entry)
		} else {
			p.countCostly()
			m.WrongTypes = append(m.WrongTypes, WrongType{Token: p.Leave(value), Entry: entry})
		}
	}
	p.freeEntries, p.freePaths = m.entries[len(m.entries):], m.paths[len(m.paths):]
}

func (p *parser) paths(m *PathMap, entry int32) {
	for p.More() {
		if item := p.flat(); item.Kind == jsondoc.String {
			m.paths = appendDoubling(m.paths, m.spanOf(item, entry))
		} else {
			p.countCostly()
			m.WrongTypes = append(m.WrongTypes, WrongType{Token: item, Entry: entry, Item: true})
		}
	}
}

// reserve allocates room for the entries and paths of all blocks at once, so that they seldom have to grow.
func (p *parser) reserve() {
	const shortestEntry = 32
	var count int
	if base := p.inv.Base; base == nil {
		count = strings.Count(p.Text(), "[") // each entry has one array, and most arrays have one path
	} else {
		count = int(base.Manifest.NumEntries()) // the version blocks are probably shared
	}
	count = min(count, len(p.Text())/shortestEntry)
	room := make([]span, 2*count)
	p.freeEntries, p.freePaths = room[:0:count], room[count:count]
}

// appendDoubling leaves less garbage than append, which starts at one element
// and grows a large slice by only a quarter.
func appendDoubling[T any](s []T, item T) []T {
	const least = 4
	if len(s) == cap(s) {
		s = append(make([]T, 0, max(2*len(s), least)), s...)
	}
	return append(s, item)
}
