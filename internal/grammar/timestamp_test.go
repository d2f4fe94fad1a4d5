package grammar

import (
	"regexp"
	"strings"
	"testing"
	"time"
)

var timestamps = map[string]bool{
	"2024-05-17T09:30:00Z":                 true,
	"2024-05-17t09:30:00z":                 true,
	"2016-12-31T23:59:60Z":                 true,
	"2024-02-29T09:30:00.1234567891-05:30": true,
	"2024-05-17T09:30:00-00:00":            true,
	"2023-02-29T09:30:00Z":                 false,
	"2024-13-01T09:30:00Z":                 false,
	"2024-05-00T09:30:00Z":                 false,
	"2024-05-17T24:00:00Z":                 false,
	"2024-05-17T09:30:61Z":                 false,
	"2024-05-17T9:30:00Z":                  false,
	"2024-05-17T09:30Z":                    false,
	"2024-05-17T09:30:00":                  false,
	"2024-05-17 09:30:00Z":                 false,
	"2024-05-17T09:30:00,5Z":               false,
	"2024-05-17T09:30:00.Z":                false,
	"2024-05-17T09:30:00+0100":             false,
	"2024-05-17T09:30:00+24:00":            false,
	"2024-05-17T09:30:00Z ":                false,
}

func TestParseTimestamp(t *testing.T) {
	for text, want := range timestamps {
		if _, valid := ParseTimestamp(text); valid != want {
			t.Errorf("%q: got %v", text, valid)
		}
	}
}

// FuzzParseTimestamp takes the form from the grammar, and the calendar from time.Parse.
func FuzzParseTimestamp(f *testing.F) {
	for text := range timestamps {
		f.Add(text)
	}
	grammar := regexp.MustCompile(`^\d{4}-\d\d-\d\d[Tt]\d\d:\d\d:(\d\d)(\.\d+)?([Zz]|[+-]([01]\d|2[0-3]):[0-5]\d)$`)
	f.Fuzz(func(t *testing.T, text string) {
		got, valid := ParseTimestamp(text)
		parts := grammar.FindStringSubmatch(text)
		if parts == nil {
			if valid {
				t.Fatalf("%q is not in the grammar", text)
			}
			return
		}
		plain, leap := strings.ToUpper(text), time.Duration(0)
		if parts[1] == "60" {
			plain, leap = plain[:17]+"59"+plain[19:], time.Second
		}
		if want, err := time.Parse(time.RFC3339, plain); valid != (err == nil) || valid && !got.Equal(want.Add(leap)) {
			t.Fatalf("%q: got %v, %v, want %v, %v", text, got, valid, want, err)
		}
	})
}
