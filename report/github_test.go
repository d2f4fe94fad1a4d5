package report_test

import "testing"

func TestAnnotationPlaces(t *testing.T) {
	enterWorkspace(t)
	for path, want := range map[string]string{
		"a, 100% é":     "::error file=sub/a%2C 100%25 é,line=1,title=E092%3A A content file does not match its digest::a, 100%25 é: E092: ",
		"../a":          "::error file=a,line=1,",
		"../../a":       "::error title=",
		"s3://bucket/a": "::error title=",
		"a\nb":          "::error title=",
	} {
		wantAll(t, render(t, "github", sampleOptions, at(path), failed), want)
	}
}
