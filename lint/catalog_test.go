package lint_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/lint"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

func TestEveryRuleExplainsItself(t *testing.T) {
	all := lint.Rules()
	for i, rule := range all {
		if i > 0 && all[i-1].Code == rule.Code {
			t.Errorf("%s is declared twice", rule)
		}
		if !slices.Contains([]rules.Severity{rules.Error, rules.Warning, rules.Note}, rule.Severity) {
			t.Errorf("%s has the severity %q", rule, rule.Severity)
		}
		if rule.Title == "" || !strings.HasSuffix(rule.Explanation, ".") || rule.Remedy == "" {
			t.Errorf("%s lacks a title, an explanation or a remedy", rule)
		}
		if rule.Citation.Text == "" || !strings.HasPrefix(rule.Citation.URL, "https://") {
			t.Errorf("%s lacks a citation", rule)
		}
		for _, code := range rule.ReportedAs {
			if !slices.ContainsFunc(all, func(r rules.Rule) bool {
				return r.Code == code && r.ReportedAs == nil && r.Unobservable == ""
			}) {
				t.Errorf("%s is reported as %s, which nothing reports", rule, code)
			}
		}
	}
}

func TestEveryCodeOfTheSpecificationIsAccountedFor(t *testing.T) {
	inNeitherVersion := []string{"E065", "E109", "W006"}
	all := lint.Rules()
	for family, last := range map[string]int{"E": 112, "W": 16} {
		for number := 1; number <= last; number++ {
			code := fmt.Sprintf("%s%03d", family, number)
			listed := slices.ContainsFunc(all, func(r rules.Rule) bool { return r.Code == code })
			if listed == slices.Contains(inNeitherVersion, code) {
				t.Errorf("%s is in the catalogue: %v", code, listed)
			}
		}
	}
}
