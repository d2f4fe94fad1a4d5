package grammar

import (
	"testing"
)

func TestIsURI(t *testing.T) {
	for text, want := range map[string]bool{
		"urn:example:1": true, "URN-3:HUL.X:1": true,
		"ark:/99/a%20b": true, "mailto:a@example.org": true, "https://[::1]/a?b=c#d": true, "a+b.c:": true,
		"": false, "book-17": false, ":a": false,
		"1a:b": false, "a_b:c": false, "a:b c": false, "a:é": false, "a:%2": false, "a:%zz": false, "a:#b#c": false,
	} {
		if IsURI(text) != want {
			t.Errorf("%q: want %v", text, want)
		}
	}
}
