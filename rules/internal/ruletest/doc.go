// Package ruletest runs table tests of rules: a store in memory goes in, and the exact findings must come out.
//
//	func TestRegistryFiles(t *testing.T) {
//		ruletest.Run(t, soundRoot, []ruletest.Case{
//			{Name: "sound"},
//			{
//				Name: "no config", Edit: ocfltest.Remove("extensions/property-registry/config.json"),
//				Want: []string{"PRR001 extensions/property-registry/config.json: ...has no config.json"},
//			},
//		})
//	}
//
// The checks of all families run, and a finding that no pattern expects fails the test. So a case also shows that
// one fault does not lead to further findings.
//
// Each finding is written as one line, with its path from the top of the tree, which is ".":
//
//	CODE path:line:column: message; hint: hint
//
// The line and column, and the hint, are left out if the finding has none. A pattern starts with the code, and must
// match the start of that line. In it, "..." stands for any text. So "PRR001" and "PRR001 ...has no config" both match
// the finding above. Patterns with the same code are matched in the order of the report.
//
// Write the tests in the family's external test package, such as propertyregistry_test.
package ruletest
