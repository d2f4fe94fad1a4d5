package cause

import (
	"path"
	"regexp"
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

var litter = []struct {
	name   *regexp.Regexp
	origin string
}{
	{regexp.MustCompile(`^\.DS_Store$`), "the macOS Finder left it there"},
	{regexp.MustCompile(`^\._|^__MACOSX$|^\.AppleDouble$`), "macOS left it there to hold another file's attributes"},
	{regexp.MustCompile(`^\.(Spotlight-V100|Trashes|fseventsd|TemporaryItems)$`), "macOS leaves it on every volume that it mounts"},
	{regexp.MustCompile(`(?i)^(thumbs\.db|ehthumbs\.db|desktop\.ini)$`), "Windows Explorer left it there"},
	{regexp.MustCompile(`(?i)^(\$RECYCLE\.BIN|System Volume Information)$`), "Windows leaves it on every volume that it mounts"},
	{regexp.MustCompile(`:Zone\.Identifier$`), "Windows left it there to mark a download"},
	{regexp.MustCompile(`^~\$|^\.~lock\..*#$`), "an office program left it there as a lock"},
	{regexp.MustCompile(`~$|^\..*\.sw[op]$|^#.*#$`), "an editor left it there"},
	{regexp.MustCompile(`^\.nfs[0-9a-f]+$`), "NFS left it there for a file that was deleted while open"},
	{regexp.MustCompile(`^@eaDir$`), "a Synology server left it there"},
	{regexp.MustCompile(`^\.(snapshot|zfs)$`), "the file server shows its snapshots there"},
	{regexp.MustCompile(`^lost\+found$`), "the file system keeps it at the top of a volume, so a store belongs in a subdirectory"},
	{regexp.MustCompile(`^\.gitkeep$`), "it was put there to keep an empty directory in git"},
}

// OfStray says what left a file of that name, or "" if the name does not tell.
func OfStray(file string) string {
	name := path.Base(file)
	for _, candidate := range litter {
		if candidate.name.MatchString(name) {
			return candidate.origin
		}
	}
	return ""
}
