package ocfl

import (
	"strings"
	"testing"
)

func TestDescribeVersions(t *testing.T) {
	for list, want := range map[string]string{
		"v1":                     "v1",
		"v1 v2":                  "v1 and v2",
		"v008 v009 v010 v012":    "v008 to v010 and v012",
		"v1 v3 v5 v7 v9 v11 v12": "v1, v3, v5, v7, v9 and 2 more",
	} {
		var names []VersionName
		for name := range strings.FieldsSeq(list) {
			names = append(names, VersionName(name))
		}
		if got := DescribeVersions(names); got != want {
			t.Errorf("%s: got %q, want %q", list, got, want)
		}
	}
}
