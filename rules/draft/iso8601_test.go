package draft

import "testing"

func TestIsDateAndTime(t *testing.T) {
	for text, want := range map[string]bool{
		"2018-05-01T10:00:00Z":        true,
		"2018-05-01T10:00:00,5+02:00": true,
		"2018-05-01T10:00":            true,
		"20180501T100000-0500":        true,
		"2016-12-31T23:59:60Z":        true,
		"2018-05-01T24:00:00":         true,
		"2018-121T10":                 true,
		"2020-W53-4T10:00Z":           true,
		"2018-W53-4T10:00Z":           false,
		"2018-366T10:00Z":             false,
		"2018-02-30T10:00:00Z":        false,
		"2018-05-01T24:00:01":         false,
		"2018-05-01T9:00:00Z":         false,
		"2018-05-01 10:00:00Z":        false,
		"2018-05-01T":                 false,
		"2018-05-01":                  false,
		"":                            false,
	} {
		if isDateAndTime(text) != want {
			t.Errorf("%q: want %t", text, want)
		}
	}
}
