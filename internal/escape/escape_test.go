package escape_test

import (
	"testing"
	"unicode/utf8"

	"github.com/ocfl-lint/ocfl-lint/internal/escape"
)

func TestText(t *testing.T) {
	for name, want := range map[string]string{
		`urn:a/é 漢\[1].txt`:     `urn:a/é 漢\[1].txt`,
		"می\u200cروم":           "می\u200cروم",
		"a\r\n\tb\x1b[0m":       `a\r\n\tb\x1b[0m`,
		"caf\xe9 \ufffd":        "caf\\xe9 \ufffd",
		"\u202egpj\U000e0041":   `\u202egpj\U000e0041`,
		" ::error::x":           ` \x3a:error::x`,
		"a##[error] ##vso[x.y]": `a##\x5berror] ##vso\x5bx.y]`,
	} {
		if got := escape.Text(name); got != want {
			t.Errorf("%q became %s, want %s", name, got, want)
		}
	}
}

func TestJSON(t *testing.T) {
	got, want := escape.JSON("[\n\"é##[\x7f\U000e0041\"]"), "[\n"+`"é##\u005b\u007f\udb40\udc41"]`
	if got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func FuzzSpellBytes(f *testing.F) {
	for _, name := range []string{"é", "caf\xe9", "\ufffd", "\ufffdE9", "\ufffdE\xe9", "\xef\xbfE9", "\ufffd\ufffdFF"} {
		f.Add(name)
	}
	f.Fuzz(func(t *testing.T, name string) {
		if spelt := escape.SpellBytes(name); !utf8.ValidString(spelt) || escape.RestoreBytes(spelt) != name {
			t.Errorf("%q became %q, and then %q", name, spelt, escape.RestoreBytes(spelt))
		}
	})
}
