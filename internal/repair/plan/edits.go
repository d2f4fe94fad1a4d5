package plan

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/dans"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/repair/edit"
	"github.com/ocfl-lint/ocfl-lint/internal/repair/writer"
)

func (p *planner) editPropertyRegistry(e *ocfl.Extension) {
	at := e.Config.Path
	if !p.reported(at) || !p.wantsCode("PRR002", at) && !p.wantsCode("PRR004", at) {
		return
	}
	data, _ := p.read(at, ocfl.MaxDocumentSize) // what cannot be read is not opened
	if file := edit.Open(data); file != nil {
		if file.PropertyRegistry(); len(file.Changes) > 0 {
			p.putEdited(at, file)
		}
	}
}

func (p *planner) putEdited(at string, file *edit.File) {
	p.put(at, inMemory(file.Doc.Text, p.Show(at), strings.Join(file.Changes, "; ")), "needs corrections", "")
}

// editFileWithSidecar corrects a DANS file, starting from the given bytes, and rewrites its sidecar.
// It returns false if the file is not JSON, or if it has nothing to add to a repair that a digest proves.
//
// The sidecar is written before the file. If the run is cut off between the two, the next run finds that its
// corrections give the bytes which the sidecar states.
func (p *planner) editFileWithSidecar(e *ocfl.Extension, here *pair, start *document) bool {
	file := edit.Open(start.data)
	if file == nil {
		return false
	}
	name := path.Base(here.path)
	var renames []Step
	if e.Name == dans.PackagingFormatRegistry {
		renames = p.correctFormatKeys(e, file)
	} else {
		p.correctProperties(e, file)
		if p.wantsCode("OVP001", here.path) {
			name = dans.VersionPropertiesFile
		}
	}
	final, rightPath := file.Doc.Text, e.Dir.Join(name)
	if len(file.Changes) == 0 && rightPath == here.path && start != here.file {
		return false
	}
	matchesEither := func(s *sidecar) bool { return s.matches(start.data) || s.matches(final) }
	if !slices.ContainsFunc(here.sidecars, matchesEither) {
		if code := p.remainingError(e, file); code != "" {
			for _, at := range here.paths() {
				p.note(at, "the file has another fault (%s), so it gets no new sidecar: correct that first", code)
			}
			return true
		}
	}
	p.add(renames...)
	p.rewriteSidecar(here, rightPath, final, e.SidecarCheck.Wanted)
	if len(file.Changes) > 0 || start != here.file {
		if start != here.file {
			file.Changes = slices.Insert(file.Changes, 0, start.remedy)
		}
		p.putEdited(here.path, file)
	}
	if rightPath != here.path {
		content := inMemory(final, "", "").Content
		p.add(Step{
			Step:    writer.Step{Action: writer.Rename, Path: rightPath, From: here.path, Content: content},
			Problem: "is missing", Remedy: "rename " + here.path + " to it", Source: p.Show(here.path),
		})
	}
	return true
}

// correctFormatKeys returns the steps that give the formats' directories their new keys.
func (p *planner) correctFormatKeys(e *ocfl.Extension, file *edit.File) (renames []Step) {
	if !p.wantsCode("PFR007", e.Index.Path) {
		return nil
	}
	dirs := e.Dir.Child(dans.FormatsDirectory)
	hasOneDirectory := func(c edit.KeyChange) bool { return dirs.Child(c.Old) == nil || dirs.Child(c.New) == nil }
	algorithm := dans.FormatAlgorithm(e.Config.Value(), dans.NamingAlgorithmKey)
	for _, change := range file.FormatKeys(algorithm, hasOneDirectory) {
		if old := dirs.Child(change.Old); old.IsDir() {
			renames = append(renames, Step{
				Step:    writer.Step{Action: writer.Rename, Path: dirs.Join(change.New), From: old.Path},
				Problem: "is missing", Remedy: "rename the directory " + old.Path + " to it", Source: p.Show(old.Path),
			})
		}
	}
	return renames
}

func (p *planner) correctProperties(e *ocfl.Extension, file *edit.File) {
	registries := dans.RegistriesOf(e)
	if p.wantsCode("OVP010", e.Index.Path) {
		file.PackagingFormatName(registries.Properties)
	}
	if e.Object != nil && e.Object.Current.Usable() && p.wantsCode("OVP003", e.Index.Path) {
		var versions []ocfl.VersionName
		for _, version := range e.Object.Current.Versions {
			if version.Name.Valid() {
				versions = append(versions, version.Name)
			}
		}
		file.CarryForward(versions, registries.PerVersionProperties())
	}
}

// remainingError returns the code of an error that the edited file has, or "".
func (p *planner) remainingError(e *ocfl.Extension, file *edit.File) string {
	edited := *e
	edited.Index.Doc, edited.SidecarCheck = file.Doc, ocfl.SidecarCheck{}
	for _, fault := range p.Check(&edited) {
		// These are about the file's name, the formats' directories and large objects, and not about its text.
		elsewhere := fault.Code == "OVP001" || fault.Code == "PFR008" || fault.Code == "OVP016"
		if fault.Path == e.Index.Path && fault.Error && !fault.Hidden && !elsewhere {
			return fault.Code
		}
	}
	return ""
}

// rewriteSidecar leaves one sidecar, for the file at that path with those bytes.
func (p *planner) rewriteSidecar(here *pair, file string, data []byte, algorithm digest.Algorithm) {
	if len(here.sidecars) > 0 {
		algorithm = cmp.Or(algorithm, here.sidecars[0].algorithm)
	}
	algorithm = cmp.Or(algorithm, digest.SHA512)
	name, at, sum := path.Base(file), file+"."+algorithm.String(), algorithm.Hex(data)
	text, write := []byte(sum+"  "+name+"\n"), true
	var outdated []Step
	for _, s := range here.sidecars {
		if s.path != at {
			outdated = append(outdated, Step{
				Step:    writer.Step{Action: writer.Remove, Path: s.path},
				Problem: "has the wrong name for the sidecar of " + name, Remedy: moveToBackup,
			})
		} else if s.names == name {
			text, write = append([]byte(sum), s.data[len(sum):]...), !s.matches(data)
		}
	}
	remedy := "write the " + algorithm.String() + " digest of " + name + " into it"
	// While the file keeps its wrong name, the next run would come back. Otherwise only the lack of a sidecar
	// brings it back, so the outdated ones go first.
	if file == here.path {
		p.add(outdated...)
		outdated = nil
	}
	if write {
		p.put(at, inMemory(text, p.Show(here.path), remedy), "does not fit "+name, "")
	}
	p.add(outdated...)
}
