package lint_test

import (
	"os"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
)

const versionProperties = "extensions/object-version-properties/object_version_properties.json"

// withProperties gives an object of one version its properties, with a sidecar.
func withProperties(note string) ocfltest.Edit {
	text := `{"v1": {"note": "` + note + `"}}`
	return ocfltest.All(ocfltest.Put(versionProperties, text),
		ocfltest.Put(versionProperties+".sha512", ocfltest.Digest("sha512", text)+" object_version_properties.json\n"))
}

// hintOf returns the hint of the first finding with that code.
func (r result) hintOf(tb testing.TB, code string) string {
	tb.Helper()
	for _, f := range r.findings {
		if f.Code == code {
			return f.Hint
		}
	}
	tb.Fatalf("want %s:\n%s", code, r)
	return ""
}

// Whoever copies a file that the hint calls intact must get back the bytes that were lost, and not older ones.
func TestOnlyAProvenCopyIsCalledIntact(t *testing.T) {
	const (
		intact   = "an intact copy, verified in this run, is at b/"
		unproven = "but it may be older or newer than this file"
	)
	garbled := func(name string) ocfltest.Edit { return ocfltest.Put(name, "x") }
	older, newer := withProperties("older"), withProperties("newer")
	for _, c := range []struct {
		name          string
		here, replica ocfltest.Tree
		code, want    string
	}{
		{"root inventory", replicated(2, garbled("inventory.json")), replicated(2), "E060", intact},
		{
			"root inventory and sidecar", replicated(2, garbled("inventory.json"), garbled("inventory.json.sha512")),
			replicated(2), "E061", intact,
		},
		{
			"the replica lacks a version that is lost here",
			replicated(3, garbled("inventory.json"), ocfltest.Remove("v3")), replicated(2), "E060", unproven,
		},
		{
			"the replica has a version that is lost here",
			replicated(3, garbled("inventory.json"), ocfltest.Remove("v3")), replicated(3), "E060", intact,
		},
		{"properties", replicated(1, newer, garbled(versionProperties)), replicated(1, newer), "OVP008", intact},
		{
			"older properties", replicated(1, newer, garbled(versionProperties)),
			replicated(1, older), "OVP008", unproven,
		},
		{
			"lost properties", replicated(1, newer, ocfltest.Remove(versionProperties)),
			replicated(1, newer), "OVP001", intact,
		},
		{
			"a lost sidecar", replicated(1, newer, ocfltest.Remove(versionProperties+".sha512")),
			replicated(1, newer), "OVP006", intact,
		},
		{
			"the sidecar of older properties", replicated(1, newer, ocfltest.Remove(versionProperties+".sha512")),
			replicated(1, older), "OVP006", unproven,
		},
		{
			"content in a copy with another history", replicated(1, garbled("v1/content/a.txt")),
			replicated(1, withMessage("Another story")), "E092", intact,
		},
		{"a lost version", replicated(3, ocfltest.Remove("v3")), replicated(3), "E046", "this version is also at b/"},
	} {
		t.Run(c.name, func(t *testing.T) {
			if hint := run(t, copiesOf(t, c.here, c.replica)).hintOf(t, c.code); !strings.Contains(hint, c.want) {
				t.Errorf("got the hint %q, want %q in it", hint, c.want)
			}
		})
	}
}

func TestAnOldRootInventoryIsOneFinding(t *testing.T) {
	stale := replicated(3)
	for _, name := range []string{"inventory.json", "inventory.json.sha512"} {
		stale[name] = stale["v2/"+name]
	}
	run(t, copiesOf(t, stale, replicated(3))).expectAt(t, "E046 a").
		expectText(t, "fix a --replica b --id "+replicatedID)
}

func TestNoHintOffersARepairThatFixCannotMake(t *testing.T) {
	draft := storeShapes["no layout"].storeWith(ocfltest.EarlyDraft(replicatedID))
	r := run(t, writeCopies(t, storeShapes["no layout"].storeWith(nil), draft))
	if hint := r.hintOf(t, "REP001"); hint != "" {
		t.Errorf("an early-draft object has the hint %q", hint)
	}
	r = run(t, writeCopies(t, storeShapes["layout"].storeWith(replicated(1)), replicated(1)))
	if hint := r.hintOf(t, "REP001"); hint != "" {
		t.Errorf("a copy that is one object has the hint %q", hint)
	}
}

func TestHintNamesTheLayerThatHasTheFile(t *testing.T) {
	layered := ocfltest.Tree{}
	layered.Add("1700000000000", storeShapes["layout"].storeWith(replicated(1)))
	emptied := replicated(1, ocfltest.Put("v1/content/a.txt", ""))
	options := writeCopies(t, storeShapes["layout"].storeWith(emptied), layered)
	options.Replicas = []string{"layers:b"}
	file := "b/1700000000000/" + ocfltest.ObjectPath(replicatedID) + "/v1/content/a.txt"
	run(t, options).expectAt(t, "E092 a").expectText(t, "is at "+file)
	_, err := os.Stat(file)
	succeeds(t, err)
}

func TestStraysAndTheFormOfASidecarAreNoDifference(t *testing.T) {
	sound := replicated(1, withProperties("x"))
	other := sound.With(ocfltest.Replace(versionProperties+".sha512", " ", "\t"),
		ocfltest.Put("extensions/object-version-properties/.DS_Store", "x"))
	if r := run(t, copiesOf(t, sound, other)); strings.Contains(r.codes(), "REP") {
		t.Errorf("got:\n%s", r)
	}
}
