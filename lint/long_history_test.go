package lint_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
)

// Where an earlier inventory repeats the bytes of the root's, the loader skips
// work. A root inventory without white space shares no block with it, so the
// same object with such a root shows what the findings must be.
func TestSharedBytesChangeNoFinding(t *testing.T) {
	const earlier = "v2/inventory.json"
	alike := ocfltest.NewObject("urn:example:a", ocfltest.Change{"a": "one"}, ocfltest.Change{"b/c": "two"}, nil).Tree()
	unlike := maps.Clone(alike)
	var compact bytes.Buffer
	succeeds(t, json.Compact(&compact, []byte(alike["inventory.json"])))
	unlike.PutWithSidecar("inventory.json", "sha512", compact.String())
	unlike.PutWithSidecar("v3/inventory.json", "sha512", compact.String())
	shortcut, inFull := alike.TempDir(t), unlike.TempDir(t)

	text := alike[earlier]
	for at := range len(text) {
		if at > 8 && (strings.Trim(text[at-8:at+1], "0123456789abcdef") == "" && at%16 != 0 ||
			text[at-1:at+1] == "  ") {
			continue // a few bytes of each digest and indent stand for the rest
		}
		changed := []byte(text)
		changed[at] ^= 1
		findingsOf := func(dir string) string {
			edit := ocfltest.Tree{}
			edit.PutWithSidecar(earlier, "sha512", string(changed))
			return strings.ReplaceAll(run(t, paths(edit.Write(t, dir))).String(), filepath.ToSlash(dir), "")
		}
		if got, want := findingsOf(shortcut), findingsOf(inFull); got != want || !strings.Contains(got, "/"+earlier) {
			t.Errorf("with %q at byte %d, got:\n%s\nwant a finding there, and:\n%s", changed[at], at, got, want)
		}
	}
}

func TestEarlierInventoriesInAnotherOrder(t *testing.T) {
	d := newGenerator(2)
	var versions []ocfltest.Change
	for i := range 12 {
		versions = append(versions, ocfltest.Change{fmt.Sprint("file", i): fmt.Sprint(i % 5), "latest": fmt.Sprint(i)})
	}
	for range 10 {
		tree := ocfltest.Object{ID: "urn:example:a", Versions: versions, Fixity: []string{"md5", "sha1"}}.Tree()
		for number := 1; number < len(versions); number++ {
			tree.Edit(fmt.Sprintf("v%d/inventory.json", number),
				func(text string) string { return d.shuffled(json.RawMessage(text)) })
		}
		t.Chdir(tree.TempDir(t))
		run(t, paths(".")).expect(t, "")

		tree.Replace("v7/inventory.json", `"file6"`, `"renamed"`)
		run(t, paths(tree.Write(t, "."))).expect(t, "E066")
	}
}

// shuffled reorders the members and items of a JSON value. It leaves some parts
// as they are, so that shared and unshared blocks are mixed.
func (d generator) shuffled(value json.RawMessage) string {
	var members map[string]json.RawMessage
	var items []json.RawMessage
	var parts []string
	switch {
	case d.IntN(4) == 0:
	case json.Unmarshal(value, &members) == nil:
		for _, key := range slices.Sorted(maps.Keys(members)) {
			parts = append(parts, fmt.Sprintf("%q: %s", key, d.shuffled(members[key])))
		}
	case json.Unmarshal(value, &items) == nil:
		for _, item := range items {
			parts = append(parts, string(item))
		}
	}
	if parts == nil {
		return string(value)
	}
	d.Shuffle(len(parts), func(i, j int) { parts[i], parts[j] = parts[j], parts[i] })
	value = bytes.TrimSpace(value)
	return string(value[:1]) + strings.Join(parts, ", ") + string(value[len(value)-1:])
}
