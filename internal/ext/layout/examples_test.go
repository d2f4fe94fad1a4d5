package layout

import (
	"strings"
	"testing"
)

// Ids that several definitions use, and their digests.
const (
	plain    = "object-01"
	plainSum = "3c0ff4240c1e116dba14c7627f2319b58aa3d77606d0d90dfc6161608ac987d4"
	awkward  = "..hor/rib:le-$id"
	encoded  = "%2e%2ehor%2frib%3ale-%24id"
	awkSum   = "487326d8c2a3c0b885e23da1469b4d6671fd4e76978924b4443e9e3c316cda6d"
)

var (
	hundred = strings.Repeat("abcdefghij", 10)
	long    = strings.Repeat("abcdefghij", 26)
	spaced  = strings.TrimSpace(strings.Repeat("abcdefghijabcdefghij ", 13))
)

// hashAndIDExamples hold for 0003, and for 0012 with no delimiters.
func hashAndIDExamples(number string) placements {
	return placements{
		{number, "", map[string]string{
			plain:              "3c0/ff4/240/object-01",
			awkward:            "487/326/d8c/" + encoded,
			"..Hor/rib:lè-$id": "373/529/21a/%2e%2eHor%2frib%3al%c3%a8-%24id",
			long: "55b/432/806/" + hundred +
				"-55b432806f4e270da0cf23815ed338742179002153cd8d896f23b3e2d8a14359",
			hundred + "a": "5cc/73e/648/" + hundred +
				"-5cc73e648fbcff136510e330871180922ddacf193b68fdeff855683a01464220",
		}},
		{number, `{"digestAlgorithm": "md5"}`, map[string]string{
			plain: "ff7/553/449/object-01", awkward: "083/197/66f/" + encoded,
		}},
		{number, `{"digestAlgorithm": "md5", "tupleSize": 5, "numberOfTuples": 2}`, map[string]string{
			plain: "ff755/34492/object-01",
		}},
		{number, `{"digestAlgorithm": "md5", "tupleSize": 2, "numberOfTuples": 15}`, map[string]string{
			plain:   "ff/75/53/44/92/48/5e/ab/b3/9f/86/35/67/28/88/object-01",
			awkward: "08/31/97/66/fb/6c/29/35/dd/17/5b/94/26/77/17/" + encoded,
		}},
		// The table of 0003 has "object-id" here, which the definition's own code refutes.
		{number, `{"tupleSize": 0, "numberOfTuples": 0}`, map[string]string{plain: "object-01", awkward: encoded}},
	}
}

// workedExamples are the mappings that the definitions work out.
var workedExamples = placements{
	{"0002", "", map[string]string{plain: plain, "..hor_rib:lé-$id": "..hor_rib:lé-$id", long: long}},

	{"0004", "", map[string]string{plain: "3c0/ff4/240/" + plainSum, awkward: "487/326/d8c/" + awkSum}},
	{"0004", `{"digestAlgorithm": "md5", "tupleSize": 2, "numberOfTuples": 15, "shortObjectRoot": true}`,
		map[string]string{
			plain:   "ff/75/53/44/92/48/5e/ab/b3/9f/86/35/67/28/88/4e",
			awkward: "08/31/97/66/fb/6c/29/35/dd/17/5b/94/26/77/17/e0",
		}},
	{"0004", `{"tupleSize": 0, "numberOfTuples": 0, "shortObjectRoot": false}`, map[string]string{
		plain: plainSum, awkward: awkSum,
	}},

	{"0006", `{"delimiter": ":"}`, map[string]string{
		"namespace:12887296":                            "12887296",
		"urn:uuid:6e8bc430-9c3a-11d9-9669-0800200c9a66": "6e8bc430-9c3a-11d9-9669-0800200c9a66",
	}},
	{"0006", `{"delimiter": "edu/"}`, map[string]string{
		"https://institution.edu/3448793":        "3448793",
		"https://institution.edu/abc/edu/f8.05v": "f8.05v",
	}},

	{"0007", `{"delimiter": ":", "tupleSize": 4, "numberOfTuples": 2, "zeroPadding": "left",
		"reverseObjectRoot": true}`,
		map[string]string{
			"namespace:12887296":                            "6927/8821/12887296",
			"urn:uuid:6e8bc430-9c3a-11d9-9669-0800200c9a66": "66a9/c002/6e8bc430-9c3a-11d9-9669-0800200c9a66",
			"abc123": "321c/ba00/abc123",
		}},
	{"0007", `{"delimiter": "edu/", "zeroPadding": "right"}`, map[string]string{
		"https://institution.edu/3448793":        "344/879/300/3448793",
		"https://institution.edu/abc/edu/f8.05v": "f8./05v/000/f8.05v",
	}},

	{"0010", `{"delimiter": ":", "tupleSegmentSizes": [2, 3, 2, 4], "fullIdentifierAsObjectRoot": false}`,
		map[string]string{
			"druid:gh875jh5489":      "gh/875/jh/5489",
			"namespace:11887296672":  "11/887/29/6672",
			"urn:nbn:fi:111-0023815": "11/1-0/02/3815",
			"abc123xyz89":            "ab/c12/3x/yz89",
		}},
	{"0010", `{"delimiter": "edu/", "tupleSegmentSizes": [3, 4], "fullIdentifierAsObjectRoot": true}`,
		map[string]string{
			"https://institution.edu/3448793":         "344/8793/3448793",
			"https://institution.edu/abc/edu/f8a905v": "f8a/905v/f8a905v",
		}},

	{"0011", `{"numberOfFallbackTuples": 2}`, map[string]string{
		"..hor_rib:lé-$id":                        "..hor_rib_lé-$id",
		"info:fedora/object-01":                   "info_fedora/object-01",
		`~ info:fedora/-obj#ec@t-"01 `:            "info_fedora/obj_ec_t-_01",
		"/test/ ~/.../blah":                       "test/_../blah",
		"https://hdl.handle.net/XXXXX/test/bl ah": "https_/hdl.handle.net/XXXXX/test/bl ah",
		spaced: "fallback/0/e/0eafabb38fa7f1583d1461afe980ebdc",
	}},
	// The example has this key, which is no parameter.
	{"0011", `{"PathFilenameLen": 32000, "encodeUTF": true, "fallbackDigestAlgorithm": "sha512",
		"numberOfFallbackTuples": 2}`,
		map[string]string{
			"..hor_rib:lé-$id":      "..hor_rib=u003Alé-$id",
			"object=u123a-01":       "object=u003Du123a-01",
			"object=u13a-01":        "object=u13a-01",
			"info:fedora/object-01": "info=u003Afedora/object-01",
			`~ info:fedora/-obj#ec@t-"01 `: "=u007E=u0020info=u003Afedora/" +
				"-obj=u0023ec=u0040t-=u002201=u0020",
			"/test/ ~/.../blah":                       "test/=u0020~/=u002E../blah",
			"https://hdl.handle.net/XXXXX/test/bl ah": "https=u003A/hdl.handle.net/XXXXX/test/bl=u0020ah",
			spaced: "fallback/b/8/b8acda4abac53237afa03d6bbb078e1bf46b40438bb256df79b8d9ff0e57" +
				"b32a688156ad21755363ea19953c160c4dd6d4db175b71e9aa87d68937181a9f69d/9",
		}},

	{"0012", `{"delimiters": ["-"]}`, map[string]string{plain: "938/db8/c9f/01"}},
	{"0012", `{"delimiters": ["/"]}`, map[string]string{awkward: "a6b/979/238/rib%3ale-%24id"}},
	{"0012", `{"delimiters": [":"]}`, map[string]string{
		"prefix:object-01": "3c0/ff4/240/object-01",
		hundred + "a": "5cc/73e/648/" + hundred +
			"-5cc73e648fbcff136510e330871180922ddacf193b68fdeff855683a01464220",
	}},
	{"0012", `{"delimiters": ["$$"]}`, map[string]string{
		"Bad$$..Hor/rib:lè-$id": "373/529/21a/%2e%2eHor%2frib%3al%c3%a8-%24id",
	}},
	{"0012", `{"digestAlgorithm": "md5", "tupleSize": 2, "numberOfTuples": 15, "delimiters": ["/"]}`, map[string]string{
		plain:   "ff/75/53/44/92/48/5e/ab/b3/9f/86/35/67/28/88/object-01",
		awkward: "5d/6e/4e/8c/b5/cd/0c/7a/8f/bf/65/c1/29/51/27/rib%3ale-%24id",
	}},
	{"0012", `{"tupleSize": 0, "numberOfTuples": 0, "delimiters": ["/"]}`, map[string]string{
		plain: "object-01", awkward: "rib%3ale-%24id",
	}},
}

func TestWorkedExamples(t *testing.T) {
	workedExamples.check(t)
	hashAndIDExamples("0003").check(t)
	hashAndIDExamples("0012").check(t)
}

func TestWorkedPrefixesOf0012(t *testing.T) {
	for _, c := range []struct{ id, delimiters, want string }{
		{"ab/cd", "/", "cd"},
		{"ab/cd", "", "ab/cd"},
		{"ab/cd:ef", "/ :", "ef"},
		{"ab/cd:", "/ :", "cd:"},
		{"abcd", "d", "abcd"},
		{"abcd", "c d", "d"},
		{"abcdd", "d", "d"},
		{"abcdd", "c d", "d"},
		{"abcde", "abc", "de"},
		{"abcde", "bcd", "e"},
		{"abcde", "cde", "abcde"},
	} {
		if got := afterLastDelimiter(c.id, strings.Fields(c.delimiters)); got != c.want {
			t.Errorf("%q without a prefix that ends in one of %q is %q, want %q", c.id, c.delimiters, got, c.want)
		}
	}
}
