package report_test

import (
	"encoding/xml"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/report"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

type junitSuite struct {
	Tests    int `xml:"tests,attr"`
	Failures int `xml:"failures,attr"`
	Errors   int `xml:"errors,attr"`
	Cases    []struct {
		Name string `xml:"name,attr"`
	} `xml:"testcase"`
}

func junit(t *testing.T, options report.Options, findings []rules.Finding, summary report.Summary) junitSuite {
	t.Helper()
	var document struct {
		Suite junitSuite `xml:"testsuite"`
	}
	if err := xml.Unmarshal([]byte(render(t, "junit", options, findings, summary)), &document); err != nil {
		t.Fatal(err)
	}
	suite, names := document.Suite, map[string]bool{}
	for _, c := range suite.Cases {
		names[c.Name] = true
	}
	if len(names) == 0 || len(names) != len(suite.Cases) || len(names) != suite.Tests {
		t.Errorf("%d tests, %d cases, %d distinct names", suite.Tests, len(suite.Cases), len(names))
	}
	return suite
}

func TestJUnitOutcomes(t *testing.T) {
	if suite := junit(t, report.Options{}, nil, passed); suite.Failures+suite.Errors > 0 {
		t.Errorf("a sound store gives %+v", suite)
	}
	for failOn, failures := range map[rules.Severity]int{"never": 3, rules.Error: 3, rules.Warning: 4, rules.Note: 5} {
		if suite := junit(t, report.Options{FailOn: failOn}, sampleFindings,
			sampleSummary); suite.Failures != failures || suite.Errors != 2 {
			t.Errorf("failing on %s gives %+v", failOn, suite)
		}
	}
}

func TestJUnitNamesAreDistinct(t *testing.T) {
	repeated := named("a\x00\xff]]><")
	if suite := junit(t, report.Options{}, []rules.Finding{repeated, repeated, repeated}, failed); suite.Failures != 3 {
		t.Errorf("got %+v", suite)
	}
}

func TestJUnitKeepsFailuresPastItsLimit(t *testing.T) {
	findings := append(faults(10_000, 1, "W005"), fault("E092", 10_000, 0))
	wantAll(t, render(t, "junit", report.Options{}, findings, failed), `tests="10002" failures="1"`,
		"leaves out 1 finding:")
}
