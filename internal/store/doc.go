// Package store is the one interface through which ocfl-lint reads what it checks.
//
// A back end puts one kind of storage behind [Dir]: see the packages disk, s3, archive and
// layers beneath this one, and package git. The interface cannot write, and never follows a
// link. Package storetest has the tests that every back end must pass.
//
// The user names storage by an address, whose [Scheme] chooses the back end.
package store
