package jsondoc

import "testing"

func TestFormatsFollowTheirRFCs(t *testing.T) {
	for format, values := range map[stringFormat]map[string]bool{
		"date-time": {"2016-12-31T23:59:60Z": true, "2025-12-31T1:55:00Z": false},
		"time":      {"13:55:00+01:00": true, "13:55:00": false, "1:55:00Z": false},
		"uri":       {"urn:example:1": true, "https://example.org/a b": false},
		"email":     {"a@example.org": true, "A <a@example.org>": false},
		"uuid":      {"6E8BC430-9C3A-11D9-9669-0800200C9A66": true, "6E8BC430": false},
	} {
		for value, want := range values {
			if format.IsFormat(value) != want {
				t.Errorf("%q as %s: want %t", value, format, want)
			}
		}
	}
}
