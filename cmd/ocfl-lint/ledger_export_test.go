package main

import (
	"encoding/csv"
	"encoding/xml"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
)

// eventfulSite has a ledger of three runs. Object 0 is damaged in each, and object 2 is withdrawn after the first.
func eventfulSite(t *testing.T) string {
	t.Helper()
	dir := nightlySite(t, 3, 10)
	runCommand(t, dir, "store", "--ledger", "l.db")
	if err := os.RemoveAll(filepath.Join(dir, "store", ocfltest.ObjectPath("urn:example:2")[:3])); err != nil {
		t.Fatal(err)
	}
	runCommand(t, dir, "store", "--ledger", "l.db", "--ignore", "E092")
	r := runCommand(t, dir, "ledger", "accept", "urn:example:2", "--ledger", "l.db", "--by", "Ana",
		"--reason", "<Taken> & out")
	if r.stdout != "urn:example:2: accepted that it is gone; this settles HIS003\n" {
		t.Errorf("accept gave %+v", r)
	}
	runCommand(t, dir, "store", "--ledger", "l.db", "--no-fixity")
	return dir
}

func exportedRows(t *testing.T, dir string, args ...string) (rows []string) {
	t.Helper()
	r := runCommand(t, dir, slices.Concat([]string{"ledger", "export", "--ledger", "l.db"}, args)...)
	records, err := csv.NewReader(strings.NewReader(r.stdout)).ReadAll()
	if err != nil || r.status != 0 || strings.Join(records[0],
		",") != "time,object,event,outcome,detail,copy,path,run" {
		t.Fatalf("%v: %+v", err, r)
	}
	for _, record := range records[1:] {
		rows = append(rows, record[7]+" "+strings.Join(record[1:5], "|"))
	}
	return rows
}

func TestExportAsCSV(t *testing.T) {
	t.Parallel()
	dir := eventfulSite(t)
	for id, want := range map[string]string{
		"urn:example:0": `1 urn:example:0|first seen|recorded|
1 urn:example:0|fixity check|failure|E092 in v1/content/a.txt
1 urn:example:0|validation|failure|E092 in v1/content/a.txt
2 urn:example:0|fixity check|failure|E092 in v1/content/a.txt
2 urn:example:0|validation|failure|E092 in v1/content/a.txt`,
		"urn:example:2": `1 urn:example:2|first seen|recorded|
1 urn:example:2|fixity check|success|
1 urn:example:2|validation|success|
2 urn:example:2|gone|failure|from ` + ocfltest.ObjectPath("urn:example:2") + `
2 urn:example:2|accepted|recorded|that it is gone, by Ana: <Taken> & out`,
	} {
		if got := strings.Join(exportedRows(t, dir, "--id", id), "\n"); got != want {
			t.Errorf("got\n%s\nwant\n%s", got, want)
		}
	}
	for since, want := range map[string]int{"2001-01-01": 15, "2999-01-01T00:00:00Z": 0} {
		if got := exportedRows(t, dir, "--since", since); len(got) != want {
			t.Errorf("since %s: %q", since, got)
		}
	}
	for _, args := range [][]string{{"--since", "yesterday"}, {"--format", "json"}, {"--id", "urn:typo"}} {
		r := runCommand(t, dir, slices.Concat([]string{"ledger", "export", "--ledger", "l.db"}, args)...)
		if r.status != 2 || r.stdout != "" || !strings.Contains(r.stderr, args[1]) {
			t.Errorf("%v gave %+v", args, r)
		}
	}
}

func TestExportedIDIsNoFormula(t *testing.T) {
	t.Parallel()
	site := ocfltest.Tree{}
	site.Add("store", ocfltest.NewObject("=1+1\n", ocfltest.Change{"a.txt": "a"}).Tree())
	dir := site.TempDir(t)
	runCommand(t, dir, "store", "--ledger", "l.db")
	if got := exportedRows(t, dir)[0]; got != `1 '=1+1\n|first seen|recorded|` {
		t.Errorf("got %s", got)
	}
}

func TestExportAsPREMIS(t *testing.T) {
	t.Parallel()
	var premis struct {
		XMLName xml.Name `xml:"http://www.loc.gov/premis/v3 premis"`
		Objects []string `xml:"object>objectIdentifier>objectIdentifierValue"`
		Agents  []string `xml:"agent>agentIdentifier>agentIdentifierValue"`
		Events  []struct {
			ID      string   `xml:"eventIdentifier>eventIdentifierValue"`
			Type    string   `xml:"eventType"`
			Outcome string   `xml:"eventOutcomeInformation>eventOutcome"`
			Agent   string   `xml:"linkingAgentIdentifier>linkingAgentIdentifierValue"`
			Objects []string `xml:"linkingObjectIdentifier>linkingObjectIdentifierValue"`
		} `xml:"event"`
	}
	r := runCommand(t, eventfulSite(t), "ledger", "export", "--ledger", "l.db", "--format", "premis")
	if err := xml.Unmarshal([]byte(r.stdout), &premis); err != nil {
		t.Fatalf("%v: %+v", err, r)
	}
	counts := map[string]int{}
	for _, e := range premis.Events {
		counts[e.Type+" "+e.Outcome]++
		isUndescribed := func(id string) bool { return !slices.Contains(premis.Objects, id) }
		if counts[e.ID]++; counts[e.ID] > 1 || !slices.Contains(premis.Agents, e.Agent) ||
			len(e.Objects) == 0 || slices.ContainsFunc(e.Objects, isUndescribed) {
			t.Errorf("the event %+v is repeated, or links to something that is not there", e)
		}
	}
	if counts["fixity check success"] != 3 || counts["fixity check failure"] != 2 || counts["validation failure"] != 2 {
		t.Errorf("the events are %v", counts)
	}
}
