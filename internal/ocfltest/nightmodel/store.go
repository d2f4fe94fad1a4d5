package nightmodel

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
)

// The files that the faults are in. The first is never damaged, so it shows whether a run read an object's content.
const (
	soundFile      = "v1/content/a.txt"
	alteredFile    = "v1/content/b.txt"
	missingFile    = "v1/content/c.txt"
	unreadableFile = "v1/content/d.txt"
	declaration    = "0=ocfl_object_1.1"
)

// Store is a storage root, with what its ledgers must know of it.
type Store struct {
	// Shards is zero for a job without shards.
	Shards int
	// Tested counts the nights on which each rule of the oracle had something to say.
	Tested map[string]int

	random  *rand.Rand
	objects []*object
	// tupleSize is that of the layout, or zero if there is no layout.
	tupleSize int
	// serial numbers objects, faults and directories.
	serial int
	night  int
	// stoppedRuns counts the runs that were cut short since the last night that had a budget and read content.
	stoppedRuns int
	// hasLedgers is true once a night has run to its end.
	hasLedgers bool
	// lastNight is the latest night, if it ran to its end on this copy. A decision is about what that night reported.
	lastNight *Night
}

type object struct {
	id string
	// dir is used if there is no layout.
	dir string
	// versions is the true history, and firstText the true content of soundFile.
	versions   []version
	firstText  string
	faults     faults
	wasEmptied bool
	knowledge
}

type version struct{ text, algorithm string }

// New returns a sound store that no run has seen.
func New(random *rand.Rand) *Store {
	s := &Store{random: random, Tested: map[string]int{}}
	s.Shards, s.tupleSize = pick(s, 0, 0, 2), pick(s, 0, 3)
	for range 3 + random.IntN(3) {
		s.addObject()
	}
	return s
}

func pick[T any](s *Store, choices ...T) T { return choices[s.random.IntN(len(choices))] }

func (s *Store) next() int {
	s.serial++
	return s.serial
}

func (s *Store) addObject() *object {
	n := s.next()
	o := &object{id: fmt.Sprint("urn:example:", n), dir: s.newDir(), firstText: "first", faults: faults{}}
	o.versions = []version{{"one", "sha512"}, {"two", "sha512"}}
	o.knowledge = knowledge{seen: faults{}, maybeSeen: faults{}, mayBeUrgent: true}
	if s.random.IntN(4) == 0 {
		o.faults[noVersionInventories] = n
	}
	s.objects = append(s.objects, o)
	return o
}

func (s *Store) newDir() string { return fmt.Sprintf("shelf-%d/box-%d", s.random.IntN(3), s.next()) }

// Len counts the objects, lost ones included.
func (s *Store) Len() int { return len(s.objects) }

func (s *Store) pathOf(o *object) string {
	if s.tupleSize == 0 {
		return o.dir
	}
	digest := ocfltest.Digest("sha256", o.id)
	return digest[:s.tupleSize] + "/" + digest
}

// Tree returns the files of the store.
func (s *Store) Tree() ocfltest.Tree { return s.tree(func(o *object) faults { return o.faults }) }

// SoundTree returns the files of a copy that has none of the faults.
func (s *Store) SoundTree() ocfltest.Tree {
	return s.tree(func(o *object) faults { return faults{noVersionInventories: o.faults[noVersionInventories]} })
}

func (s *Store) tree(faultsOf func(*object) faults) ocfltest.Tree {
	tree := ocfltest.Tree{"0=ocfl_1.1": "ocfl_1.1\n"}
	if s.tupleSize > 0 {
		tree = ocfltest.Root()
		tree["extensions/"+ocfltest.Layout+"/config.json"] = fmt.Sprintf(
			`{"extensionName": %q, "tupleSize": %d, "numberOfTuples": 1}`, ocfltest.Layout, s.tupleSize)
	}
	for _, o := range s.objects {
		tree.Add(s.pathOf(o), o.tree(faultsOf(o)))
	}
	return tree
}

// Unreadable returns the files that must fail to open.
func (s *Store) Unreadable() (paths []string) {
	for _, o := range s.objects {
		if o.faults.has(unreadable) {
			paths = append(paths, s.pathOf(o)+"/"+unreadableFile)
		}
	}
	return paths
}

func (o *object) versionsWith(f faults) []version {
	if f.has(rolledBack) {
		return o.versions[:len(o.versions)-1]
	}
	return o.versions
}

func forgedText(occurrence int) string { return fmt.Sprint("forged ", occurrence) }

func (o *object) tree(f faults) ocfltest.Tree {
	tree := ocfltest.Tree{}
	if f.has(lost) {
		return tree
	}
	changes := []ocfltest.Change{{"a.txt": o.firstText, "b.txt": "b 00000", "c.txt": "c", "d.txt": "d"}}
	if f.has(forged) {
		changes[0]["a.txt"] = forgedText(f[forged])
	}
	for i, v := range o.versionsWith(f) {
		if i > 0 {
			changes = append(changes, ocfltest.Change{"e.txt": v.text})
		}
		if i == 1 && f.has(noVersionInventories) {
			// A run that reads no content may miss such a forgery, and record a new version that refers to the
			// forged file. Undoing the forgery would then rewrite that version. So later versions lack the file.
			changes[i]["a.txt"] = ocfltest.Removed
		}
		// A new version leaves the earlier ones as they are, even if it has another algorithm.
		maps.DeleteFunc(tree, func(name, _ string) bool { return !strings.Contains(name, "/") })
		for name, data := range (ocfltest.Object{ID: o.id, Versions: changes, Algorithm: v.algorithm}).Tree() {
			isVersionInventory := strings.Contains(name, "/inventory.json")
			inHead := !strings.Contains(name, "/") || strings.HasPrefix(name, fmt.Sprintf("v%d/", i+1))
			if inHead && (!isVersionInventory || !f.has(noVersionInventories)) {
				tree[name] = data
			}
		}
	}
	damage(tree, f)
	return tree
}

func damage(tree ocfltest.Tree, f faults) {
	if f.has(altered) {
		tree[alteredFile] = fmt.Sprintf("b %05d", f[altered]) // the size stays the same
	}
	if f.has(missing) {
		delete(tree, missingFile)
	}
	if f.has(stray) {
		tree["stray.txt"] = "stray"
	}
	if f.has(extraDirectory) {
		tree["v1/extra/notes.txt"] = "notes"
	}
	if f.has(emptied) {
		maps.DeleteFunc(tree, func(name, _ string) bool {
			return name != declaration && !strings.HasPrefix(name, "inventory.json.")
		})
	}
}

// visibleFaults returns what a full check of the object would find now.
func (o *object) visibleFaults() faults {
	for _, hidesAll := range []Fault{lost, emptied} {
		if o.faults.has(hidesAll) {
			return faults{hidesAll: o.faults[hidesAll]}
		}
	}
	visible := maps.Clone(o.faults)
	if versions := o.versionsWith(o.faults); versions[len(versions)-1].algorithm == "sha256" {
		visible[weakAlgorithm] = 1
	}
	return visible
}
