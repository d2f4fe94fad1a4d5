// Package repair is the mode of "ocfl-lint fix". It joins the engine to the packages beneath it:
//
//   - plan works out the steps for one directory, and proves each. It only reads.
//   - edit corrects the DANS files in memory, for --edits.
//   - writer carries out the steps. It is the only code that writes into a store.
//
// A fix is one walk, like a check. Each directory is checked, planned for and repaired on its worker. If it was
// written to, the engine checks it again, so the report, the ledger and the comparison of copies all see the store as
// it is left. Only an object that is lost altogether is restored before the walk, because no walk would find it.
package repair
