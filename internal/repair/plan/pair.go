package plan

import (
	"bytes"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/cause"
	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/repair/writer"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// pair is a file and its sidecars, as far as they are there.
type pair struct {
	path string
	// file is nil if there is none.
	file     *document
	sidecars []*sidecar
	// unread is true if a part could not be read, so that nothing is known of it.
	unread bool
}

// document is the bytes of a file, and a way to get them again without keeping them in memory.
type document struct {
	data []byte
	source
}

type sidecar struct {
	document
	path      string
	algorithm digest.Algorithm
	// states is the digest that the sidecar states, in lower case, or "".
	states string
	// names is the file name after the digest, or "" if the sidecar is malformed.
	names string
}

// proven is a document that has the digest which a sidecar states.
type proven struct {
	*document
	by *sidecar
}

func (p *proven) proof() string {
	return fmt.Sprintf("those bytes have the %s digest that %s states", p.by.algorithm, p.by.shown)
}

const largestSidecar = 64 << 10

// readPair reads a file and its sidecars. These may also be named after the file's other names.
func (c Copy) readPair(file string, limit int64, otherNames ...string) *pair {
	dir, names := slash.Parent(file), append([]string{path.Base(file)}, otherNames...)
	entries, err := c.list(dir)
	p := &pair{path: file, unread: err != nil}
	for _, entry := range entries {
		at := slash.Join(dir, entry.Name)
		if at == file {
			p.file, err = c.readDocument(at, limit)
			p.unread = p.unread || err != nil
		}
		for _, name := range names {
			if algorithm := ocfl.SidecarAlgorithm(entry.Name, name); algorithm.IsHash() {
				p.readSidecar(c, at, algorithm)
			}
		}
	}
	return p
}

func (c Copy) readDocument(path string, limit int64) (*document, error) {
	data, err := c.read(path, limit)
	if err != nil && !errors.Is(err, store.ErrDamaged) {
		return nil, err
	}
	return &document{data, c.source(path, digest.SHA256, digest.SHA256.Hex(data))}, nil
}

func (p *pair) readSidecar(c Copy, path string, algorithm digest.Algorithm) {
	text, err := c.readDocument(path, largestSidecar)
	if errors.Is(err, store.ErrLimit) { // it is damaged, whatever it holds
		text, err = &document{}, nil
	}
	if err != nil {
		p.unread = true
		return
	}
	s := &sidecar{document: *text, path: path, algorithm: algorithm}
	decoded, encoding := jsondoc.Decode(text.data)
	if fields := strings.Fields(string(decoded)); len(fields) > 0 && algorithm.WellFormed(fields[0]) {
		s.states = strings.ToLower(fields[0])
		rest, starts := strings.CutPrefix(string(decoded), fields[0])
		oneLine := len(fields) == 2 && strings.HasPrefix(strings.TrimLeft(rest, " \t"), fields[1])
		if starts && oneLine && encoding == jsondoc.UTF8 {
			s.names = fields[1]
		}
	}
	p.sidecars = append(p.sidecars, s)
}

func (p *pair) isAbsent() bool { return p.file == nil && len(p.sidecars) == 0 && !p.unread }

// paths returns where a check reports the faults of the pair.
func (p *pair) paths() []string {
	paths := []string{p.path}
	for _, algorithm := range []digest.Algorithm{digest.SHA512, digest.SHA256, digest.SHA1, digest.MD5} {
		paths = append(paths, p.path+"."+algorithm.String())
	}
	return paths
}

func (s *sidecar) matches(data []byte) bool {
	return s.states != "" && s.states == s.algorithm.Hex(data)
}

// prove returns the document if one of the sidecars states its digest. It also tries to undo what git or an editor
// may have done to it. It returns nil if neither works, or if the document is nil.
func prove(d *document, sidecars []*sidecar) *proven {
	if d == nil {
		return nil
	}
	if at := slices.IndexFunc(sidecars, func(s *sidecar) bool { return s.matches(d.data) }); at >= 0 {
		return &proven{d, sidecars[at]}
	}
	for _, s := range sidecars {
		if s.states == "" {
			continue
		}
		found := cause.ExamineBytes(d.data, digest.Set(0).With(s.algorithm)).Explain(s.algorithm, s.states)
		for _, undo := range undoings {
			if undo.cause != found {
				continue
			}
			if data := undo.ofBytes(d.data); s.matches(data) {
				from := inMemory(data, d.shown, "take "+d.shown+", and "+undo.remedy)
				from.Open = undo.of(d.Open, int64(len(d.data)))
				return &proven{&document{data, from}, s}
			}
		}
	}
	return nil
}

// proven returns the pair's file if its own sidecar proves it.
func (p *pair) proven() *proven { return prove(p.file, p.sidecars) }

// provenWith completes the pair from others: one of them must match the half of the pair that is here.
func (p *pair) provenWith(others []*pair) *proven {
	for _, other := range others {
		if found := prove(other.file, p.sidecars); found != nil {
			return found
		}
	}
	return prove(p.file, sidecarsOf(others))
}

func sidecarsOf(pairs []*pair) (all []*sidecar) {
	for _, p := range pairs {
		all = append(all, p.sidecars...)
	}
	return all
}

// soundSidecar returns a well-formed sidecar for a file of that name and those bytes, or nil.
// If the algorithm is Unknown, any will do.
func soundSidecar(sidecars []*sidecar, name string, data []byte, algorithm digest.Algorithm) *sidecar {
	for _, s := range sidecars {
		if s.names == name && (s.algorithm == algorithm || algorithm == digest.Unknown) && s.matches(data) {
			return s
		}
	}
	return nil
}

// restorePair gives a pair the proven bytes, and a sound sidecar from one of the other pairs. It never makes a sidecar.
func (p *planner) restorePair(here *pair, want *proven, algorithm digest.Algorithm, others func() []*pair) {
	differs := here.file == nil || !bytes.Equal(here.file.data, want.data)
	old, problem := here.proven(), "is damaged"
	sidecarIsDone := false
	if differs && old != nil && want.shown != here.file.shown {
		problem = "lacks later versions"
		// With a new algorithm, the new sidecar goes first. It proves the right file if the run is cut off.
		changes := old.by.algorithm != want.by.algorithm && old.by.algorithm != algorithm
		if changes && p.restoreSidecar(here, want, algorithm, others) {
			sidecarIsDone = true
			p.add(Step{
				Step:    writer.Step{Action: writer.Remove, Path: old.by.path},
				Problem: "is in an algorithm that the later versions do not use", Remedy: moveToBackup,
				Proof: "the sidecar of the restored file is in " + want.by.algorithm.String(),
			})
		}
	}
	from := want.source
	from.remedy = strings.TrimPrefix(from.remedy, "take "+p.Show(here.path)+", and ")
	if (!differs || p.put(here.path, from, problem, want.proof())) && !sidecarIsDone {
		p.restoreSidecar(here, want, algorithm, others)
	}
}

// restoreSidecar reports whether the pair will have a sound sidecar.
func (p *planner) restoreSidecar(here *pair, want *proven, algorithm digest.Algorithm, others func() []*pair) bool {
	name := path.Base(here.path)
	if soundSidecar(here.sidecars, name, want.data, algorithm) != nil {
		return true
	}
	found := soundSidecar(sidecarsOf(others()), name, want.data, algorithm)
	if found == nil {
		for _, at := range here.paths()[1:] {
			p.note(at, "no copy has a sound sidecar for %s, and fix does not make one", name)
		}
		return false
	}
	return p.put(here.path+"."+found.algorithm.String(), found.source, "is not a sound sidecar of "+name,
		fmt.Sprintf("that sidecar states the %s digest of %s", found.algorithm, here.path))
}
