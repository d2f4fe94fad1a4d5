package spec

import (
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/grammar"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

var (
	e047 = &rules.Rule{
		Code: "E047", Severity: rules.Error, Citation: versionsSection,
		Title:       "A version is not described by a JSON object",
		Explanation: "Each value in versions is an object that has the version's date and state.",
		Remedy:      "Restore the inventory from a version directory or a replica.",
	}
	e048 = &rules.Rule{
		Code: "E048", Severity: rules.Error, Citation: versionSection,
		Title: "A version lacks created or state",
		Explanation: "The state says which files the version has, and created says when it was made. A version with " +
			"no files has an empty state.",
		Remedy: "Restore the inventory from a version directory or a replica.",
	}
	e049 = &rules.Rule{
		Code: "E049", Severity: rules.Error, Citation: versionSection,
		Title: "A version's created is not an RFC 3339 date and time",
		Explanation: "It has a date, a T, a time to the second, and Z or an offset, like 2024-05-17T09:30:00Z. " +
			"Without a time zone, the time is ambiguous.",
		Remedy: "Make the software that writes objects use that form.",
	}
	e054 = &rules.Rule{
		Code: "E054", Severity: rules.Error, Citation: versionSection,
		Title: "A version's user is malformed",
		Explanation: "If a version has a user, that is a JSON object with a name, which is a string. The value null " +
			"is not allowed.",
		Remedy: "Give the user a name, or leave the key out.",
	}
	e094 = &rules.Rule{
		Code: "E094", Severity: rules.Error, Citation: versionSection,
		Title:       "A version's message is not a string",
		Explanation: "If a version has a message, that is text. The value null is not allowed.",
		Remedy:      "Make it a string, or leave the key out.",
	}
	w007 = &rules.Rule{
		Code: "W007", Severity: rules.Warning, Citation: versionSection,
		Title:       "A version has no message or no user",
		Explanation: "They record why a version was made and by whom, which nothing else in an object does.",
		Remedy: "Make the software that writes objects record both. Existing versions are valid and must not " +
			"change.",
	}
	w008 = &rules.Rule{
		Code: "W008", Severity: rules.Warning, Citation: versionSection,
		Title:       "A version's user has no address",
		Explanation: "Years later, a name alone may not be enough to identify the person.",
		Remedy:      "Record a mailto: address or the URL of a personal identifier in new versions.",
	}
	w009 = &rules.Rule{
		Code: "W009", Severity: rules.Warning, Citation: versionSection,
		Title:       "A user's address is not a URI",
		Explanation: "The address is a mailto: URI, or the URL of a personal identifier such as an ORCID iD.",
		Remedy:      "Record it in that form in new versions.",
	}
)

func checkVersionBlocks(inv *ocfl.Inventory, r *check.Reporter) {
	for version := range ownVersions(inv) {
		name, place := version.Name, inv.At(version.Offset)
		if version.Block.Kind != jsondoc.Object {
			r.Report(e047, inv.At(version.Block.Offset), check.Key{name, version.Block.Kind},
				"%s is %s, not a JSON object", name, version.Block.Kind).Blocks(stateRules...)
			continue
		}
		if version.State.Block.Kind == jsondoc.Absent {
			r.Report(e048, place, check.Key{name}, `%s lacks the key "state"`, name).Blocks(stateRules...)
		}
		if created := version.Created; created.Kind == jsondoc.Absent {
			r.Report(e048, place, check.ListKey(string(name), "created"), `%s lacks the key "created"`, name)
		} else if _, valid := grammar.ParseTimestamp(created.Text); !valid || created.Kind != jsondoc.String {
			r.Report(e049, inv.At(created.Offset), check.Key{name, created.Describe()},
				"the created date of %s is %s, not an RFC 3339 date and time", name, created.Describe()).
				Hint("%s", timestampHint(created.Text))
		}
		if message := version.Message; message.Kind != jsondoc.Absent && message.Kind != jsondoc.String {
			r.Report(e094, inv.At(message.Offset), check.Key{name, message.Kind},
				"the message of %s is %s, not a string", name, message.Kind)
		}
		checkProvenance(inv, version, r)
		checkUser(inv, version, r)
	}
}

func timestampHint(text string) string {
	if _, valid := grammar.ParseTimestamp(text + "Z"); valid {
		return "it lacks a time zone: Z, or an offset like +01:00"
	}
	if _, valid := grammar.ParseTimestamp(strings.Map(digitToOne, text)); valid {
		return "there is no such date or time"
	}
	return "write it like 2024-05-17T09:30:00Z, with seconds and a time zone"
}

// digitToOne gives every field of a timestamp a valid value, and keeps its form.
func digitToOne(r rune) rune {
	if '0' <= r && r <= '9' {
		return '1'
	}
	return r
}

func checkProvenance(inv *ocfl.Inventory, version *ocfl.Version, r *check.Reporter) {
	var lacking []string
	if version.Message.Kind == jsondoc.Absent {
		lacking = append(lacking, "message")
	}
	if version.User.Kind == jsondoc.Absent {
		lacking = append(lacking, "user")
	}
	if lacking != nil {
		r.Report(w007, inv.At(version.Offset), check.ListKey(string(version.Name)),
			"%s has no %s", version.Name, strings.Join(lacking, " and no "))
	}
}

func checkUser(inv *ocfl.Inventory, version *ocfl.Version, r *check.Reporter) {
	user, of := version.User, version.Name
	if user.Kind != jsondoc.Object {
		if user.Kind != jsondoc.Absent {
			r.Report(e054, inv.At(user.Offset), check.Key{of, user.Kind},
				"the user of %s is %s, not a JSON object", of, user.Kind)
		}
		return
	}
	if name := version.UserName; name.Kind == jsondoc.Absent {
		r.Report(e054, inv.At(user.Offset), check.Key{of}, "the user of %s has no name", of)
	} else if name.Kind != jsondoc.String {
		r.Report(e054, inv.At(name.Offset), check.Key{of, name.Kind},
			"the user's name in %s is %s, not a string", of, name.Kind)
	}
	switch address := version.UserAddress; {
	case address.Kind == jsondoc.Absent:
		r.Report(w008, inv.At(user.Offset), check.Key{of}, "the user of %s has no address", of)
	case address.Kind != jsondoc.String:
		r.Report(e054, inv.At(address.Offset), check.ListKey(string(of), "address"),
			"the user's address in %s is %s, not a string", of, address.Kind)
	case !grammar.IsURI(address.Text):
		fault := r.Report(w009, inv.At(address.Offset), check.Key{of, address.Describe()},
			"the user's address in %s, %s, is not a URI", of, address.Describe()).Hint("%s", uriHint(address.Text))
		if strings.Contains(address.Text, "@") && grammar.IsURI("mailto:"+address.Text) {
			fault.Hint("write %q", "mailto:"+address.Text)
		}
	}
}
