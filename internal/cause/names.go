package cause

import (
	"path"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

// Fold returns the form that a path shares with all that differ from it only in
// letter case or Unicode normalization.
func Fold(name string) string {
	for i := range len(name) {
		if name[i] >= utf8.RuneSelf {
			return norm.NFC.String(cases.Fold().String(norm.NFD.String(name)))
		}
	}
	return strings.ToLower(name)
}

// Difference says how two paths with the same Fold differ.
func Difference(a, b string) string {
	switch {
	case norm.NFC.String(a) == norm.NFC.String(b):
		return "Unicode normalization (NFC and NFD)"
	case strings.EqualFold(a, b):
		return "letter case"
	default:
		return "letter case and Unicode normalization"
	}
}

// strays holds patterns for path.Match, in lower case.
var strays = []struct {
	names  []string
	origin string
}{
	{[]string{".ds_store"}, "the macOS Finder left it there"},
	{[]string{"._*", "__macosx", ".appledouble"}, "macOS left it there to hold another file's attributes"},
	{
		[]string{".spotlight-v100", ".trashes", ".fseventsd", ".temporaryitems"},
		"macOS leaves it on every volume that it mounts",
	},
	{[]string{"thumbs.db", "ehthumbs.db", "desktop.ini"}, "Windows Explorer left it there"},
	{[]string{"$recycle.bin", "system volume information"}, "Windows leaves it on every volume that it mounts"},
	{[]string{"*:zone.identifier"}, "Windows left it there to mark a download"},
	{[]string{"~$*", ".~lock.*#"}, "an office program left it there as a lock"},
	{[]string{"*~", ".*.sw[op]", "#*#"}, "an editor left it there"},
	{[]string{".nfs[0-9a-f][0-9a-f]*"}, "NFS left it there for a file that was deleted while open"},
	{[]string{"@eadir"}, "a Synology server left it there"},
	{[]string{".snapshot", ".zfs"}, "the file server shows its snapshots there"},
	{[]string{"lost+found"}, "the file system keeps it at the top of a volume, so a store belongs in a subdirectory"},
	{[]string{".gitkeep"}, "it was put there to keep an empty directory in git"},
}

// OfStray says what left a file, or "" if neither its name nor a directory's above it tells.
func OfStray(file string) string {
	names := strings.Split(strings.ToLower(file), "/")
	own, above := names[len(names)-1], names[:len(names)-1]
	for _, candidate := range strays {
		for _, pattern := range candidate.names {
			if matches, _ := path.Match(pattern, own); matches || slices.Contains(above, pattern) {
				return candidate.origin
			}
		}
	}
	return ""
}
