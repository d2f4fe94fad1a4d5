package bag_test

import (
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
)

const manifest = "manifest-sha1.txt"

func addLine(file, line string) ocfltest.Edit {
	return func(bag ocfltest.Tree) { bag[file] += line + "\n" }
}

// rename gives the letter another name, and writes that into the manifest as given.
func rename(name, written string) ocfltest.Edit {
	return all(ocfltest.Move("data/letter.txt", "data/"+name), replace(manifest, "data/letter.txt", written))
}

func eachTagFile(change func(text string) string) ocfltest.Edit {
	return func(bag ocfltest.Tree) {
		for _, name := range []string{"bag-info.txt", manifest} {
			bag[name] = change(bag[name])
		}
	}
}

func TestDeclaration(t *testing.T) {
	declare := func(text string) ocfltest.Edit { return put("bagit.txt", text) }
	const version, encoding = "BagIt-Version: 1.0\n", "Tag-File-Character-Encoding: UTF-8\n"
	run(t, []bagCase{
		{name: "CRLF", edit: replace("bagit.txt", "\n", "\r\n")},
		{
			name: "byte-order mark", edit: declare("\uFEFF" + version + encoding),
			want: []string{"BAG002 ...byte-order mark"},
		},
		{name: "no encoding", edit: declare(version), want: []string{"BAG002 ...no line for"}},
		{name: "swapped", edit: declare(encoding + version), want: []string{"BAG002 ...wrong order"}},
		{
			name: "a third line", edit: addLine("bagit.txt", "A: b"),
			want: []string{"BAG002 ...bagit.txt:3:1: ...extra line"},
		},
		{name: "unknown version", edit: replace("bagit.txt", "1.0", ".97"), format: bagIt10, want: []string{"BAG002"}},
		{
			name: "spacing in 1.0", edit: replace("bagit.txt", "Version:", "Version :"),
			want: []string{"BAG002 ...white space"},
		},
		{name: "spacing in a draft", edit: all(asDraft, replace("bagit.txt", "Version:", "Version :"))},
		{name: "unknown encoding", edit: replace("bagit.txt", "UTF-8", "Klingon"), want: []string{"BAG002 ...IANA"}},
		{name: "no decoder", edit: replace("bagit.txt", "UTF-8", "UTF-7"), want: []string{"RUN002 ...cannot decode"}},
	})
}

func TestEncodings(t *testing.T) {
	inUTF16 := func(text string) string {
		encoded := []byte{0xFE, 0xFF}
		for _, unit := range utf16.Encode([]rune(text)) {
			encoded = append(encoded, byte(unit>>8), byte(unit))
		}
		return string(encoded)
	}
	inLatin1 := rename("é.txt", "data/\xE9.txt")
	run(t, []bagCase{
		{name: "Latin-1", edit: all(inLatin1, replace("bagit.txt", "UTF-8", "ISO-8859-1"))},
		{name: "Latin-1 declared as UTF-8", edit: inLatin1, want: []string{"BAG003 ...:1:...not in the encoding"}},
		{
			name: "UTF-16", edit: all(rename("é.txt", "data/é.txt"), eachTagFile(inUTF16),
				replace("bagit.txt", "-8", "-16")),
		},
		{name: "UTF-16 declared as UTF-8", edit: eachTagFile(inUTF16), want: []string{"BAG003", "BAG007"}},
		{name: "CR alone", edit: eachTagFile(func(text string) string { return strings.ReplaceAll(text, "\n", "\r") })},
		{name: "no final newline", edit: eachTagFile(strings.TrimSpace)},
	})
}

func TestManifests(t *testing.T) {
	list := func(path string) ocfltest.Edit { return addLine(manifest, letterSHA1+"  "+path) }
	withTagManifest := func(names ...string) ocfltest.Edit {
		return func(bag ocfltest.Tree) {
			for _, name := range names {
				bag["tagmanifest-md5.txt"] += ocfltest.Digest("md5", bag[name]) + " " + name + "\n"
			}
		}
	}
	run(t, []bagCase{
		{name: "none", edit: remove(manifest), want: []string{"BAG003 ...no payload manifest"}},
		{name: "a tab and capitals", edit: replace(manifest, letterSHA1+"  ", strings.ToUpper(letterSHA1)+"\t")},
		{
			name: "a broken line hides no other fault's cause", edit: replace(manifest, letterSHA1, "xyz"),
			want: []string{"BAG003 " + stored(manifest) + ":1:1: in v1, manifest-sha1.txt has the line"},
		},
		{name: "a short digest", edit: replace(manifest, letterSHA1, "abcd"), want: []string{"BAG003 ...length"}},
		{name: "a path upwards", edit: list("data/../../secret"), want: []string{"BAG003 ...:3:1: ...out of the bag"}},
		{name: "an absolute path", edit: list("/etc/passwd"), want: []string{"BAG003 ...out of the bag"}},
		{name: "a drive", edit: list(`C:\Windows\a`), want: []string{"BAG003 ...out of the bag"}},
		{
			name: "a tag file as payload", edit: list("bagit.txt"),
			want: []string{"BAG003 ...not in the payload directory"},
		},
		{
			name: "backslashes", edit: replace(manifest, "data/scans/", `data\scans\`),
			want: []string{"BAG003 ...backslashes"},
		},
		{name: "twice in 1.0", edit: list("data/letter.txt"), want: []string{"BAG003 ...twice"}},
		{name: "twice in a draft", edit: all(asDraft, list("data/letter.txt")), want: []string{"BAG010 ...twice"}},
		{
			name: "twice with two digests", edit: list("data/scans/page 1.tif"),
			want: []string{"BAG003 ...different digests"},
		},
		{
			name: "a misspelt algorithm", edit: ocfltest.Move(manifest, "manifest-SHA-1.txt"),
			want: []string{"BAG003 ...sha1"},
		},
		{name: "an unknown algorithm beside ours", edit: put("manifest-tiger.txt", soundBag("md5")["manifest-md5.txt"]),
			want: []string{"RUN006"}},
		{
			name: "only an unknown algorithm", edit: ocfltest.Move(manifest, "manifest-tiger.txt"),
			want: []string{"RUN002"},
		},
		{name: "a tag manifest", edit: withTagManifest("bagit.txt", manifest)},
		{
			name: "a tag manifest without the manifest", edit: withTagManifest("bagit.txt"),
			want: []string{"BAG003 ...not list"},
		},
		{name: "that in a draft", edit: all(asDraft, withTagManifest("bagit.txt"))},
		{
			name: "payload in a tag manifest", edit: withTagManifest(manifest, "data/letter.txt"),
			want: []string{"BAG003"},
		},
		{name: "a lost tag file", edit: withTagManifest(manifest, "metadata/a.xml"), want: []string{"BAG004 ...a.xml"}},
		{
			name: "a changed tag file", edit: all(withTagManifest(manifest, "bag-info.txt"),
				addLine("bag-info.txt", "A: b")),
			want: []string{`BAG005 ...tagmanifest-md5.txt:2:1: ..."bag-info.txt"`},
		},
	})
}

func TestPathsInManifests(t *testing.T) {
	run(t, []bagCase{
		{name: "encoded line feed and percent", edit: rename("a\n100%.txt", "data/a%0A100%25.txt")},
		{name: "a draft does not encode percent", edit: all(asDraft, rename("a%25\r.txt", "data/a%25%0D.txt"))},
		{name: "other codes are not decoded", edit: all(asDraft, rename("a%20b", "data/a%20b"))},
		{name: "a bare percent in 1.0", edit: rename("100%.txt", "data/100%.txt"), want: []string{"BAG010 ...%25"}},
		{
			name: "md5sum's asterisk", edit: replace(manifest, "  ", " *"),
			want: []string{"BAG010 ...further lines like this: 1"},
		},
		{name: "a leading dot", edit: replace(manifest, "  data/letter", "  ./data/letter"), want: []string{"BAG010"}},
		{name: "NFD for NFC", edit: rename("é.txt", "data/e\u0301.txt"), want: []string{"BAG010 ...normalization"}},
		{name: "an empty line", edit: addLine(manifest, ""), want: []string{"BAG010 ...:3:1: ...empty line"}},
	})
}

func TestBagInfo(t *testing.T) {
	const info, oxum = "bag-info.txt", "12.2"
	run(t, []bagCase{
		{name: "none", edit: remove(info)},
		{name: "too large", edit: put(info, strings.Repeat("a", 16<<20+1)), want: []string{"RUN002 ...16 MiB"}},
		{name: "folded", edit: addLine(info, "External-Description: Letters of\n  the first years")},
		{name: "no colon", edit: addLine(info, "the first years"), want: []string{"BAG007 ...bag-info.txt:3:1: "}},
		{name: "a space before the colon", edit: addLine(info, "A : b"), want: []string{"BAG007"}},
		{name: "that in a draft", edit: all(asDraft, addLine(info, "A : b"))},
		{
			name: "wrong bytes", edit: replace(info, oxum, "13.2"),
			want: []string{"BAG007 ...:2:1: ...13 as the number of bytes"},
		},
		{name: "wrong bytes, unread", edit: replace(info, oxum, "13.2"), noFixity: true, want: []string{"BAG007"}},
		{name: "wrong files", edit: replace(info, oxum, "12.3"), want: []string{"BAG007 ...3 as the number of files"}},
		{name: "a malformed oxum", edit: replace(info, oxum, "12"), want: []string{"BAG007 ...two numbers"}},
		{name: "a second oxum", edit: addLine(info, "payload-oxum: "+oxum), want: []string{"BAG007 ...more than one"}},
		{
			name: "its name before 0.96", want: []string{"BAG007 ...package-info.txt"},
			edit: all(replace("bagit.txt", "1.0", "0.95"), replace(info, oxum, "1.1"),
				ocfltest.Move(info, "package-info.txt")),
		},
	})
}

func TestFetch(t *testing.T) {
	fetch := func(line string) ocfltest.Edit { return all(remove("data/letter.txt"), addLine("fetch.txt", line)) }
	const url = "https://example.org/letter "
	run(t, []bagCase{
		{name: "held elsewhere", edit: fetch(url + "9 data/letter.txt"), want: []string{"BAG011 ...fetch.txt:1:1: "}},
		{name: "with no length", edit: fetch(url + "- data/letter.txt"), want: []string{"BAG011"}},
		{name: "already fetched", edit: addLine("fetch.txt", url+"9 data/letter.txt")},
		{name: "a length against the oxum", edit: fetch(url + "8 data/letter.txt"), want: []string{"BAG007", "BAG011"}},
		{name: "a broken line", edit: fetch(url + "data/letter.txt"), want: []string{"BAG008 ...not a URL, a length"}},
		{
			name: "a relative URL", edit: fetch("letter 9 data/letter.txt"),
			want: []string{"BAG008 ...absolute", "BAG011"},
		},
		{name: "a path upwards", edit: addLine("fetch.txt", url+"9 ../a"), want: []string{"BAG008 ...out of the bag"}},
		{name: "a tag file", edit: addLine("fetch.txt", url+"9 bag-info.txt"), want: []string{"BAG008"}},
		{
			name: "not in the manifest", edit: addLine("fetch.txt", url+"9 data/a"),
			want: []string{"BAG006 ...fetch", "BAG011"},
		},
	})
}
