package versionproperties_test

import (
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/ruletest"
)

var noRegistry = ocfltest.Remove("extensions/property-registry")

func TestPropertySchemas(t *testing.T) {
	const reason = "OVP015 " + ruletest.Properties + ":7:17: v1.deaccessioned.reason is"
	setString := func(value string) ocfltest.Edit {
		return ocfltest.All(ruletest.DeclareX(`"type": "string"`), ruletest.SetX(value))
	}
	cases := []ruletest.Case{
		{Name: "values that fit", Config: "{retentionEndDate: {format: date}, absent: false}"},
		{
			Name: "not a date", Config: "{x: {format: date}}", Edit: setString(`"2075-02-30"`),
			Want: []string{`OVP015 ...v2.x is "2075-02-30", which is not a valid date`},
		},
		{Name: "a member", Config: "{deaccessioned: {properties: {reason: {maxLength: 3}}}}", Want: []string{reason}},
		{Name: "a dotted name", Config: "{deaccessioned.reason: {enum: [Court order]}}", Want: []string{reason}},
		{
			Name: "a dot in a property's own name", Config: "{x.dc.title: {type: string}}",
			Edit: ocfltest.All(noRegistry, ruletest.SetX(`{"dc.title": 1}`)),
			Want: []string{`OVP015 ...v2.x["dc.title"]`},
		},
		{
			Name: "a member of each item", Config: "{x.a: {type: string}}", Want: []string{"OVP015 ...v2.x[1].a is"},
			Edit: ocfltest.All(noRegistry, ruletest.SetX(`[{"a": ""}, {"a": 1}]`)),
		},
		{
			Name: "a wrong type is reported once", Config: "{x: {type: string}}", Edit: setString("1"),
			Want: []string{"OVP012"},
		},
		{
			Name: "also in a member", Config: "{deaccessioned.reason: {type: string}}", Want: []string{"OVP012"},
			Edit: ocfltest.Replace(ruletest.Properties, `"It holds a private address"`, "1"),
		},
	}
	for i := range cases {
		cases[i].Config = "property-schemas: " + cases[i].Config
	}
	ruletest.Run(t, ruletest.Vault(t), cases)
}

func TestASchemaThatCheckedNothingGetsARemark(t *testing.T) {
	const reason = `Did you mean "deaccessioned.reason"?`
	for _, c := range []struct {
		schemas string
		edit    ocfltest.Edit
		want    string
	}{
		{"{retentionEnddate: {}}", noRegistry, `"retentionEnddate" checked nothing. Did you mean "retentionEndDate"?`},
		{"{deaccessioned.raeson: {}}", noRegistry, reason},
		{"{deaccessioned/reason: {}}", noRegistry, reason},
		{"{deacessioned.reason: {}}", noRegistry, reason},
		{"{reason: {}}", noRegistry, reason},
		{"{v1.retentionEndDate: {}}", noRegistry, `Did you mean "retentionEndDate"?`},
		{
			"{deaccessioned: {properties: {raeson: {}}}}", noRegistry,
			`"deaccessioned.raeson" checked nothing. ` + reason,
		},
		{"{deaccessioned: {allOf: [{properties: {raeson: {}}}]}}", noRegistry, reason},
		{"{deacessioned: {properties: {reason: {}}}}", noRegistry, `Did you mean "deaccessioned"?`},
		{"{deaccessioned.cause: {}}", nil, "does not declare"},
		{"{deaccessioned.cause: {}, embargo: {}}", noRegistry, ""},
		{"{x: {}}", ruletest.DeclareX(`"type": "string"`), ""},
		{"{deaccessioned: {properties: {reason: {$ref: '#/$defs/a'}}, $defs: {a: {items: {$ref: '#'}}}}}", nil, ""},
	} {
		findings, summary := ruletest.Case{Config: "property-schemas: " + c.schemas, Edit: c.edit}.Check(t,
			ruletest.Vault(t))
		ruletest.Expect(t, findings)
		got := summary.Remarks
		if len(got) != min(len(c.want), 1) || c.want != "" && !strings.Contains(got[0], c.want) {
			t.Errorf("%s gives the remarks %q, want %q", c.schemas, got, c.want)
		}
	}
}

// The value is what release 0.1 gives. Baselines hold it.
func TestTheFingerprintOfAnItemStaysAsReleased(t *testing.T) {
	findings, _ := ruletest.Case{
		Config: "property-schemas: {x: {items: {enum: [a]}}}",
		Edit:   ocfltest.All(noRegistry, ruletest.SetX(`["a", "b"]`)),
	}.Check(t, ruletest.Vault(t))
	if len(findings) != 1 || findings[0].Fingerprint != "9e646cfe06aa0454be997acb0e4a996b" {
		t.Errorf("got %+v", findings)
	}
}
