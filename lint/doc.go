// Package lint is the Go API of ocfl-lint. [Run] checks stores and streams the findings, [Fix] repairs, [Properties]
// searches version properties, [Merge] joins the reports of shards, and [Rules] lists what can be found.
// Package report writes findings in each output format.
package lint
