package spec_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/ruletest"
)

func TestSidecarText(t *testing.T) {
	tree := twoVersions.Tree()
	sum := func(algorithm string) string { return ocfltest.Digest(algorithm, tree["inventory.json"]) }
	good, upper, wrong := sum("sha512"), strings.ToUpper(sum("sha512")), ocfltest.Digest("sha512", "other")
	rightLine := `...the right line is "` + good + `  inventory.json"`
	certutil := func(value string) string {
		return "SHA512 hash of inventory.json:\r\n" + value +
			"\r\nCertUtil: -hashfile command completed successfully.\r\n"
	}
	table := func(value string) string {
		return "\r\nAlgorithm  Hash     Path\r\n---------  ----     ----\r\nSHA512     " + value + "  C:\\o\r\n\r\n"
	}
	utf16 := func(text string) string { return "\xff\xfe" + strings.Join(strings.Split(text, ""), "\x00") + "\x00" }

	var cases []ruletest.Case
	add := func(name, text string, want ...string) {
		cases = append(cases, ruletest.Case{Name: name, Edit: ocfltest.Put("inventory.json.sha512", text), Want: want})
	}
	add("tabs and capitals", upper+"\t\tinventory.json")
	add("blank lines", good+" inventory.json \t\r\n\r\n\n")
	add("a second line", good+" inventory.json\nx\n", "E061 ...more after")
	add("text after many blanks", good+" inventory.json"+strings.Repeat("\n", 5000)+"x", "E061 ...more after")
	add("binary mode", good+" *inventory.json\n", "E061 ...remove the *")
	add("only the digest", good+"\n", "E061 ...no file name")
	add("empty", "", "E061 ...is empty...restore the sidecar")
	add("openssl 3", "SHA2-512(inventory.json)= "+good+"\n", "E061 ...openssl"+rightLine)
	add("openssl from a pipe", "(stdin)= "+good+"\n", "E061 ...openssl"+rightLine)
	add("openssl's default", "SHA256(inventory.json)= "+sum("sha256")+"\n", "E061 ...openssl...sha256"+rightLine)
	add("BSD", "SHA512 (inventory.json) = "+good+"\n", "E061 ...BSD"+rightLine)
	add("certutil", certutil(good), "E061 ...certutil"+rightLine)
	add("certutil in pairs", certutil(regexp.MustCompile("..").ReplaceAllString(sum("sha1"), "$0 ")),
		"E061 ...certutil...sha1"+rightLine)
	add("Get-FileHash, cut short", utf16(table(upper[:67]+"...")), "E061 ...Get-FileHash...ASCII"+rightLine)
	add("Get-FileHash as a list",
		"\nAlgorithm : SHA512\nHash      : "+upper[:99]+"\n    "+upper[99:]+"\nPath      : o\n",
		"E061 ...Get-FileHash"+rightLine)
	add("Get-FileHash as CSV", `"Algorithm","Hash","Path"`+"\r\n"+`"SHA512","`+upper+`","o"`, "E061 ...Get-FileHash")
	add("a tool's output for other bytes", "SHA512 (inventory.json) = "+wrong, "E061 ...BSD", "E060 ...but its sidecar")
	add("another algorithm", sum("sha256")+"  inventory.json\n",
		"E060 ...sha256 digest, so the file is intact"+rightLine)
	add("another of that length", sum("blake2b-512")+"  inventory.json\n", "E060 ...blake2b-512"+rightLine)
	add("another length, and wrong", wrong[:64]+"  inventory.json\n", "E060 ...the length of sha256")
	add("cut short by hand", good[:100]+"  inventory.json\n", "E060 ...but its sidecar")
	ruletest.Run(t, tree, cases)
}
