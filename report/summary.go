package report

import (
	"encoding/json"
	"time"
)

// Summary is the outcome of a run.
type Summary struct {
	// Objects counts the objects checked in this run.
	Objects        int `json:"objects"`
	InvalidObjects int `json:"invalidObjects"`
	// DeferredObjects counts those that a budget left for a later run.
	DeferredObjects int `json:"deferredObjects"`
	// Errors, Warnings and Notes count findings, including those that are not listed.
	Errors   int `json:"errors"`
	Warnings int `json:"warnings"`
	Notes    int `json:"notes"`
	// Suppressed counts the findings that policy hid.
	Suppressed int `json:"suppressed"`
	// FilesVerified and BytesVerified count the content that was read and hashed.
	FilesVerified int64 `json:"filesVerified"`
	BytesVerified int64 `json:"bytesVerified"`
	// Complete is false if something that was asked for could not be checked.
	Complete bool `json:"complete"`

	// Failed is true if a finding reaches the run's fail-on threshold.
	Failed bool `json:"failed"`
	// Interrupted is true if the run was stopped before its end.
	Interrupted bool `json:"interrupted,omitempty"`
	// Aborted is the error that kept the run from starting or from finishing, if there was one.
	// The command sets it in the reports that it writes before it exits with status 2.
	Aborted string `json:"aborted,omitempty"`
	// Partial is true if the run was asked for some of the objects only: by id,
	// by git's changes, by a budget or by a shard.
	Partial bool `json:"partial,omitempty"`
	// NoFixity is true if the run was asked to read no content.
	NoFixity bool `json:"noFixity,omitempty"`
	// Requests counts the requests made to S3.
	Requests int64 `json:"requests,omitempty"`
	// Paths lists what the run was asked to check.
	Paths []string `json:"paths,omitempty"`
	// Remarks are sentences on how the run went, such as that a git base was unknown.
	Remarks []string `json:"remarks,omitempty"`
	// HistoryGaps are sentences on why a comparison with git's history was asked for and not made.
	// They do not change Complete, since every object was still checked.
	HistoryGaps []string `json:"historyGaps,omitempty"`
	// Ledger describes the ledger after the run, if there is one. With replicas, it is the sum over Copies.
	Ledger *Ledger `json:"ledger,omitempty"`
	// Copies has an entry for each copy of the store, PATH first, if the run checked replicas.
	Copies []Copy `json:"copies,omitempty"`
	// Shard is set if the run was one shard of several.
	Shard *Shard `json:"shard,omitempty"`

	// Repairs is nil unless the run was one of "ocfl-lint fix". JSON has them beside the summary, and not in it.
	Repairs []Repair `json:"-"`

	// The times are left out of JSON, so that equal runs give equal reports.
	Started time.Time     `json:"-"`
	Elapsed time.Duration `json:"-"`
	// Ended is set by a merge, to the time when the first of its shards ended. The result is only as recent as that.
	Ended time.Time `json:"-"`
}

// Copy is the part of a run's outcome that concerns one copy of the store.
type Copy struct {
	// Path is the copy's address as the user gave it.
	Path           string `json:"path"`
	Objects        int    `json:"objects"`
	InvalidObjects int    `json:"invalidObjects"`
	// MissingObjects counts the objects that another copy has and this one lacks.
	MissingObjects int `json:"missingObjects"`
	// BehindObjects counts the objects of which another copy has later versions.
	BehindObjects int `json:"behindObjects"`
	// DifferingObjects counts the objects that disagree with another copy on a version that both have.
	DifferingObjects int   `json:"differingObjects"`
	FilesVerified    int64 `json:"filesVerified"`
	BytesVerified    int64 `json:"bytesVerified"`
	// Complete is false if something in this copy could not be checked.
	Complete bool `json:"complete"`
	// Ledger describes this copy's objects in the ledger, if there is one.
	Ledger *Ledger `json:"ledger,omitempty"`
}

// Ledger says how well the runs so far cover a store.
//
// Each object has one condition. Verified, Unverified, Waived, Failed and Unread add up to Objects.
type Ledger struct {
	// Objects counts the objects that are in the store. Those that are Gone are not among them.
	Objects int `json:"objects"`
	// Verified counts the objects that were read in full, had no error, and have not changed since.
	Verified int `json:"verified"`
	// Unverified counts the objects that are new, or have changed since they were verified.
	Unverified int `json:"unverified"`
	// Waived counts the objects that were read in full, and whose errors policy hides.
	Waived int `json:"waived"`
	// Failed counts the objects that have errors which policy does not hide.
	Failed int `json:"failed"`
	// Unread counts the objects of which some part could not be checked.
	Unread int `json:"unread"`
	// Gone counts the known objects that are no longer there.
	Gone int `json:"gone"`

	// NeverVerified counts the objects, in any condition, that no run has verified.
	NeverVerified int `json:"neverVerified"`
	// Overdue counts the objects that were last read in full longer ago than the maximum age.
	Overdue int `json:"overdue"`
	// DuplicateIDs counts the ids that more than one object of a storage root has.
	DuplicateIDs int `json:"duplicateIds"`
	// OldestVerified is the earliest of the objects' last good verifications.
	OldestVerified time.Time `json:"oldestVerified,omitzero"`
	// Ages counts the verified objects by the age of that verification, youngest first.
	Ages []AgeBand `json:"ages,omitempty"`
}

// AgeBand counts the objects that are older than the band before it and at most
// MaxDays old. The last band has no upper end, and its MaxDays is zero.
type AgeBand struct {
	MaxDays int `json:"maxDays,omitempty"`
	Objects int `json:"objects"`
}

// Shard identifies one shard's part of a run.
type Shard struct {
	// Index is from 0 to Count-1.
	Index int `json:"index"`
	Count int `json:"count"`
	// RunID is the name that the user gave to all the shards of one run.
	RunID string `json:"runId,omitempty"`
	// State is what a merge needs. Its content is private to ocfl-lint.
	State json.RawMessage `json:"state,omitempty"`
}
