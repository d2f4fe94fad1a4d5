package bag_test

import "testing"

// profile returns a sound profile with more members, which start with a comma.
func profile(members string) string {
	return `{"BagIt-Profile-Info": {"BagIt-Profile-Identifier": "https://example.org/profile.json", "Version": "1",
		"Source-Organization": "Example archive", "External-Description": "Our bags"},
		"Accept-BagIt-Version": ["1.0"]` + members + "}"
}

func runProfiles(t *testing.T, cases []bagCase) {
	t.Helper()
	for i := range cases {
		cases[i].format = "Deposit/1"
		if text := cases[i].profile; text == "" || text[0] == ',' {
			cases[i].profile = profile(text)
		}
	}
	run(t, cases)
}

func TestBagAgainstProfile(t *testing.T) {
	const (
		contact  = `, "Bag-Info": {"Contact-Name": {"required": true, "repeatable": false, "values": ["Front desk"]}}`
		metadata = `, "Tag-Files-Allowed": ["metadata/*.xml"]`
		info     = "bag-info.txt"
	)
	holey := all(remove("data/letter.txt"), put("fetch.txt", "https://example.org/letter 9 data/letter.txt\n"))
	runProfiles(t, []bagCase{
		{name: "asks nothing more"},
		{
			name: "version", edit: asDraft,
			want: []string{"BAG009 ...bagit.txt:1:1: ...see Accept-BagIt-Version in profile.json"},
		},
		{name: "a label in another case, folded", profile: contact, edit: addLine(info, "contact-name: Front\n desk")},
		{name: "no label", profile: contact, want: []string{"BAG009 ...has no Contact-Name"}},
		{
			name: "no bag-info.txt", profile: contact, edit: remove(info),
			want: []string{"BAG009 ...has no bag-info.txt"},
		},
		{
			name: "another value", profile: contact, edit: addLine(info, "Contact-Name: Lab"),
			want: []string{"BAG009 ...:3:1: "},
		},
		{
			name: "repeated", profile: contact,
			edit: addLine(info, "Contact-Name: Front desk\nContact-Name: Front desk"),
			want: []string{"BAG009 ...:4:1: ...more than once"},
		},
		{name: "the bag need not name it", profile: `, "Bag-Info": {"BagIt-Profile-Identifier": {"required": true}}`},
		{name: "a manifest as required", profile: `, "Manifests-Required": ["SHA-1"], "Manifests-Allowed": ["sha1"]`},
		{
			name: "no such manifest", profile: `, "Manifests-Required": ["md5"]`,
			want: []string{"BAG009 ...manifest-md5.txt"},
		},
		{name: "a manifest too many", profile: `, "Manifests-Allowed": ["md5"]`, want: []string{"BAG009 ...not allow"}},
		{
			name: "no tag manifest", profile: `, "Tag-Manifests-Required": ["sha1"]`,
			want: []string{"BAG009 ...tagmanifest"},
		},
		{
			name: "fetch forbidden", profile: `, "Allow-Fetch.txt": false`, edit: holey,
			want: []string{"BAG009", "BAG011"},
		},
		{name: "fetch required", profile: `, "Fetch.txt-Required": true`, want: []string{"BAG009 ...no fetch.txt"}},
		{
			name: "no such tag file", profile: `, "Tag-Files-Required": ["a.xml"]`,
			want: []string{`BAG009 ...no "a.xml"`},
		},
		{name: "an allowed tag file", profile: metadata, edit: put("metadata/a/b.xml", "")},
		{
			name: "another tag file", profile: metadata, edit: put("metadata/b.txt", ""),
			want: []string{"BAG009 ...b.txt"},
		},
		{
			name: "required payload, also from elsewhere", edit: holey, want: []string{"BAG011"},
			profile: `, "Payload-Files-Required": ["data/letter.txt", "data/scans/"]`,
		},
		{name: "no such directory", profile: `, "Payload-Files-Required": ["data/scan/"]`, want: []string{"BAG009"}},
		{
			name: "other payload", profile: `, "Payload-Files-Allowed": ["data/scans/*"]`,
			want: []string{"BAG009 ...letter"},
		},
		{name: "not empty", profile: `, "Data-Empty": true`, want: []string{"BAG009 ...not empty"}},
		{
			name: "empty", profile: `, "Data-Empty": true`,
			edit: all(remove("data", info), put(manifest, "")),
		},
		{name: "serialization is not checked", profile: `, "Serialization": "required"`},
	})
}

func TestMalformedProfiles(t *testing.T) {
	runProfiles(t, []bagCase{
		{name: "other JSON is no profile", profile: `{"type": "object"}`, edit: asDraft},
		{name: "keys of other tools", profile: `, "Other-Info": []`},
		{name: "not JSON", profile: `{"BagIt-Profile-Info": `, want: []string{"BAG009 extensions/...profile.json:1:"}},
		{name: "a wrong type", profile: `, "Manifests-Required": "md5"`, want: []string{"BAG009 ...profile.json:3:"}},
		{name: "a misspelt key", profile: `, "Manifest-Required": ["md5"]`, want: []string{"BAG009 ...did you mean"}},
		{
			name: "a misspelt parameter", profile: `, "Bag-Info": {"A": {"Required": true}}`,
			want: []string{"BAG009 ...mean"},
		},
		{
			name: "required but not allowed", profile: `, "Manifests-Required": ["sha1"], "Manifests-Allowed": ["md5"]`,
			want: []string{"BAG009 ...profile.json:3:...which Manifests-Allowed does not allow"},
		},
		{
			name: "fetch required and forbidden", profile: `, "Allow-Fetch.txt": false, "Fetch.txt-Required": true`,
			want: []string{"BAG009 ...profile.json"},
		},
		{
			name: "a hidden fault of a profile does not pass", profile: `{"BagIt-Profile-Info": `,
			want:   []string{"RUN005"},
			config: "ignore: [{code: BAG009, path: '**/profile.json', reason: later}]",
		},
	})
}
