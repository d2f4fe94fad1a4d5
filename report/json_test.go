package report_test

import (
	"encoding/json"
	"errors"
	"io"
	"reflect"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"github.com/xeipuuv/gojsonschema"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"github.com/ocfl-lint/ocfl-lint/report"
	"github.com/ocfl-lint/ocfl-lint/rules"
	"github.com/ocfl-lint/ocfl-lint/schemas"
)

func readJSON(text string) (findings []rules.Finding, summary report.Summary, err error) {
	summary, err = report.ReadJSON(strings.NewReader(text), func(f rules.Finding) error {
		findings = append(findings, f)
		return nil
	})
	return findings, summary, err
}

func TestJSONFitsItsSchema(t *testing.T) {
	schema, err := schemas.Files.ReadFile("report.schema.json")
	if err != nil {
		t.Fatal(err)
	}
	// The schema lets later releases add fields. Here it is closed, so that it lacks none of ours.
	closed := strings.ReplaceAll(string(schema), `"type": "object",`,
		`"type": "object", "additionalProperties": false,`)
	rest, summary := fault("E092", 0, 0), sampleSummary
	rest.Omitted, summary.Interrupted, summary.NoFixity = 5, true, true
	summary.Aborted, summary.HistoryGaps = "no such directory", []string{"No base."}
	summary.Repairs = sampleRepairs
	sample := render(t, "json", sampleOptions, append([]rules.Finding{rest, named("\xff\n")}, sampleFindings...),
		summary)
	for text, valid := range map[string]bool{
		sample: true,
		render(t, "json", report.Options{}, nil, report.Summary{}): true,
		strings.Replace(sample, `"warning"`, `"mild"`, 1):          false,
		strings.Replace(sample, `"complete": false, `, "", 1):      false,
	} {
		result, err := gojsonschema.Validate(gojsonschema.NewStringLoader(closed), gojsonschema.NewStringLoader(text))
		if err != nil {
			t.Fatal(err)
		}
		if result.Valid() != valid {
			t.Errorf("valid is %t, with %v:\n%s", result.Valid(), result.Errors(), text)
		}
	}
}

func TestJSONReadsBack(t *testing.T) {
	text := render(t, "json", sampleOptions, sampleFindings, sampleSummary)
	little, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().
		String(strings.ReplaceAll(text, "\n", "\r\n"))
	big, _ := unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(text)
	head, members, _ := strings.Cut(text, `"findings"`)
	want := sampleSummary
	want.Started, want.Elapsed = time.Time{}, 0
	for name, text := range map[string]string{
		"as written":      text,
		"byte-order mark": "\ufeff" + text,
		"PowerShell":      little,
		"big-endian":      big,
		"later fields": strings.NewReplacer(`"code"`, `"new": [1], "code"`, `"summary"`,
			`"new": {"a": 1}, "summary"`).Replace(text),
		"reordered": `{"findings"` + strings.TrimSuffix(members, "}\n") + "," + strings.Trim(head, "{,\n ") + "}",
	} {
		findings, summary, err := readJSON(text)
		if err != nil || !reflect.DeepEqual(findings, sampleFindings) || !reflect.DeepEqual(summary, want) {
			t.Errorf("%s: got %v, %+v, %+v", name, err, findings, summary)
		}
	}
}

// Reading back exactly also shows that no two names are written alike.
func TestJSONKeepsEveryByteOfAName(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		name := hostileNames.Draw(rt, "name")
		text := render(t, "json", sampleOptions, []rules.Finding{named(name)}, report.Summary{Paths: []string{name}})
		findings, summary, err := readJSON(text)
		if err != nil || !json.Valid([]byte(text)) || findings[0] != named(name) || summary.Paths[0] != name {
			rt.Fatalf("got %v, %+v from %s", err, findings, text)
		}
	})
	wantAll(t, render(t, "json", sampleOptions,
		[]rules.Finding{named("caf\xe9"), named("é \ufffd.txt"), named("\ufffdE9")}, failed),
		"\"caf\ufffdE9\"", "\"é \ufffd.txt\"", "\"\ufffdEF\ufffdBF\ufffdBDE9\"")
}

func TestReadJSONRefuses(t *testing.T) {
	sound := render(t, "json", sampleOptions, sampleFindings, sampleSummary)
	for text, want := range map[string]string{
		"":                     "it is empty",
		"[]":                   "not a JSON object",
		"3 objects, 0 invalid": "not a JSON object",
		"<html>":               "not well-formed JSON",
		`{"id": "urn:a"}`:      `it has no "formatVersion"`,
		`{"findings": null}`:   "findings are not an array",
		`{"findings": [{}]}`:   "finding 1 lacks a code",
		`{"summary": null}`:    "summary is null",
		`{"formatVersion": 0}`: "formatVersion is 0",
		`{"formatVersion": 2}`: "upgrade ocfl-lint",
		sound + sound:          "more text follows",
		strings.Replace(sound, `"ocfl-lint"`, `"other\n"`, 1): `written by "other\n"`,
		strings.Replace(sound, `"line": 7`, `"line": "7"`, 1): "/findings/1/line is of the wrong type",
		render(t, "sarif", sampleOptions, nil, sampleSummary): "not a JSON report of ocfl-lint",
	} {
		if _, _, err := readJSON(text); err == nil || !strings.Contains(err.Error(), want) ||
			strings.Contains(err.Error(), "\n") {
			t.Errorf("%.40q: got %v, want %s", text, err, want)
		}
	}
	for end := 1; end < len(sound)-1; end++ {
		if _, _, err := readJSON(sound[:end]); err == nil || !strings.Contains(err.Error(), "cut short") {
			t.Fatalf("cut after %q: got %v", sound[max(end-20, 0):end], err)
		}
	}
}

func TestReadJSONPassesErrorsOn(t *testing.T) {
	text := render(t, "json", sampleOptions, sampleFindings, sampleSummary)
	if _, err := report.ReadJSON(strings.NewReader(text), func(rules.Finding) error { return errFull }); !errors.Is(err,
		errFull) {
		t.Errorf("the callback's error became %v", err)
	}
	read, broken := 0, io.MultiReader(strings.NewReader(text[:len(text)/2]), iotest.ErrReader(errFull))
	if _, err := report.ReadJSON(broken, func(rules.Finding) error { read++; return nil }); !errors.Is(err, errFull) ||
		read == 0 {
		t.Errorf("the reader's error became %v, after %d findings", err, read)
	}
}
