package suggest_test

import (
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/suggest"
)

func TestNearest(t *testing.T) {
	candidates := []string{"type", "constraints", "packagingFormat", "required"}
	for word, want := range map[string]string{
		"constraint":               "constraints",
		"packaging-format":         "packagingFormat",
		"Required":                 "required",
		"tpye":                     "type",
		"colour":                   "",
		"":                         "",
		strings.Repeat("type", 99): "",
	} {
		if got, found := suggest.Nearest(word, candidates); got != want || found != (want != "") {
			t.Errorf("Nearest(%q) = %q, %v, want %q", word, got, found, want)
		}
	}
}

func TestLettersOfOtherWidthsAndForms(t *testing.T) {
	for word, want := range map[string]string{"ｗａｒｎｉｎｇ": "warning", "e\u0301te\u0301": "été", "警告です": ""} {
		if got, _ := suggest.Nearest(word, []string{"error", "warning", "été", "note"}); got != want {
			t.Errorf("Nearest(%q) = %q, want %q", word, got, want)
		}
	}
}
