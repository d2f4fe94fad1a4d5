package history

import (
	"strings"
	"testing"
)

func TestMemory(t *testing.T) {
	v1 := Version{Name: "v1", Shape: Print{1}, State: Print{2}, Seal: Print{3}}
	v2 := Version{Name: "v2", Shape: Print{4}, State: Print{5}, Seal: Print{6}}
	for name, c := range map[string]struct {
		change    func(*Record)
		rewritten string
		wentBack  bool
	}{
		"unchanged":       {func(*Record) {}, "", false},
		"new version":     {func(r *Record) { r.Versions = append(r.Versions, Version{Name: "v3"}) }, "", false},
		"rolled back":     {func(r *Record) { r.Versions = r.Versions[:1] }, "", true},
		"other metadata":  {func(r *Record) { r.Versions[0].Shape[1]++ }, "v1", false},
		"other content":   {func(r *Record) { r.Versions[1].State[1]++ }, "v2", false},
		"other algorithm": {func(r *Record) { r.Algorithm, r.Versions[1].State = "sha256", Print{7} }, "", false},
		"other algorithm, and no inventory to show for it": {func(r *Record) { r.Algorithm, r.Versions[0].Seal = "sha256", Print{} }, "v1", false},
		"other algorithm, and a damaged inventory":         {func(r *Record) { r.Algorithm, r.Versions[0].Seal, r.Versions[0].Damaged = "sha256", Print{}, true }, "", false},
		"other inventory": {func(r *Record) { r.Versions[0].Seal[1]++ }, "v1", false},
		"unread copy":     {func(r *Record) { r.Versions[0].Seal = Print{} }, "", false},
		"other id":        {func(r *Record) { r.ID = "b" }, "v1 v2", false},
	} {
		m := Memory{Known: &Record{"a", "sha512", []Version{v1, v2}}, Observed: &Record{"a", "sha512", []Version{v1, v2}}}
		c.change(m.Observed)
		if got := strings.Join(m.Rewritten(), " "); got != c.rewritten || m.WentBack() != c.wentBack {
			t.Errorf("%s: rewritten %q, went back %t", name, got, m.WentBack())
		}
	}
}
