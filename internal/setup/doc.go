// Package setup prepares a directory for ocfl-lint: its config, and in a git repository the attributes, the workflow
// and the pre-commit hook.
//
// [NewPlan] only reads, and [Plan.Apply] only writes, so a dry run shows exactly what a real one does. Each edit adds
// lines and keeps every byte that is there. A file that already does its job is left alone.
package setup
