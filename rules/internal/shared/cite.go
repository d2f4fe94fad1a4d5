package shared

import "github.com/ocfl-lint/ocfl-lint/rules"

// OwnRule cites a rule that no specification has, by the page of our manual that describes it.
func OwnRule(topic, page string) rules.Citation {
	return rules.Citation{
		Text: "ocfl-lint manual, " + topic,
		URL:  "https://github.com/ocfl-lint/ocfl-lint/blob/main/docs/" + page,
	}
}

// CommunityExtensions cites a page of the OCFL community extensions.
func CommunityExtensions(text, page string) rules.Citation {
	return rules.Citation{Text: text, URL: "https://ocfl.github.io/extensions/" + page}
}

// DANSRule cites a section of the definition of one of the DANS extensions.
func DANSRule(extension, section string) rules.Citation {
	return rules.Citation{
		Text: "DANS OCFL extension " + extension + ", " + section,
		URL:  "https://github.com/DANS-KNAW/dans-ocfl-extensions/blob/HEAD/docs/" + extension + "/" + extension + ".md",
	}
}
