package lint

import (
	"cmp"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"strings"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/config"
	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/dans"
	"github.com/ocfl-lint/ocfl-lint/internal/mode/shard"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl/detect"
	"github.com/ocfl-lint/ocfl-lint/internal/policy"
	"github.com/ocfl-lint/ocfl-lint/internal/quantity"
	"github.com/ocfl-lint/ocfl-lint/internal/repair"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// Options say what to check and how. Each field is the command's flag of that
// name, and takes the same values. The zero value checks the working directory.
type Options struct {
	// Paths are directories, files, archives, or addresses that start with s3:// or layers:.
	// If there are none, they are the config's paths, or else ".".
	Paths []string
	// As is "root" or "object" to say what each path must be.
	As string
	// IDs limits the run to the objects with these ids.
	IDs []string
	// NoFixity reads no content files. Sidecars are still verified.
	NoFixity bool
	// Bags checks each version that is a BagIt bag, or whose packaging format says so.
	Bags bool
	// NoCache reads files on a disk from the device, and not from the page cache.
	NoCache bool
	// Archives makes a search for stores open zip and tar files.
	Archives bool
	// LargeObjects is the address of the files that versions list in external-large-objects. They are then verified.
	LargeObjects string
	// DANSRevision is "auto", "draft" or "published".
	DANSRevision string

	// Config names a config file. Unlike the command, Run does not look for one.
	Config string
	// Baseline names a JSON report whose findings are hidden.
	Baseline string
	// Select and Ignore hold codes or families, in any letter case.
	Select, Ignore []string
	// FailOn is "error", "warning", "note" or "never".
	FailOn string

	// Replicas name other copies of the store, which are checked too and compared with it.
	// If there are none, they are the config's replicas.
	Replicas []string
	// Grace is how long replication may take: "2d". A younger difference between copies is only a note.
	Grace string

	// Staged checks the changed objects as they are in git's index.
	Staged bool
	// ChangedSince checks the objects that differ from a git revision.
	ChangedSince string

	// Ledger names the file that remembers earlier runs.
	Ledger string
	// RequireLedger makes it an error if that file does not exist.
	RequireLedger bool
	// Recheck checks only the objects of which the ledger has an open problem.
	Recheck bool
	// Budget is a time ("6h"), a size ("500GB") or a share of the objects ("25%").
	Budget string
	// MaxAge is how old an object's last good verification may be: "90d".
	MaxAge string
	// MaxRate caps reading: "100MB/s".
	MaxRate string
	// Shard is "I/N".
	Shard string
	// RunID names the run that the shard belongs to. Merge refuses shards with different ids.
	RunID string

	S3Endpoint      string
	S3PathStyle     bool
	S3Anonymous     bool
	S3RequesterPays bool
	// S3Timeout is how long the server may be silent before a request is tried again: "2m".
	S3Timeout string

	// Jobs is how many objects, and how many reads, are under way at once. Zero
	// picks a number that suits the storage.
	Jobs int
	// Progress, if set, is called several times a second, from one other goroutine.
	Progress func(Progress)
	// Logger, if set, is told at the debug level what was found, opened, skipped and retried, and why.
	// It is called from many goroutines.
	Logger *slog.Logger

	// config is the file that Config names, once it has been read.
	config *config.Config
	// fix is set by Fix.
	fix *repair.Options
	// search, if set, takes the place of the check.
	search engine.Mode
	// Tests put faults into the storage and the checks.
	wrapStorage func(store.Dir) store.Dir
	extraChecks []rules.Check
}

// Progress says how far a run has come.
type Progress struct {
	Objects   int
	BytesRead int64
}

// ApplyConfig returns the options with what they leave open filled in from the
// config file. Run does so too, but reads the file only once: a report's writer
// may need FailOn before the run, and the file may be a pipe.
func (o Options) ApplyConfig() (Options, error) {
	var err error
	switch {
	case o.Config == "":
		o.config = &config.Config{}
	case o.config == nil || o.config.File != o.Config:
		if o.config, err = config.Load(o.Config); err != nil {
			return o, err
		}
	}
	o.FailOn, o.DANSRevision = cmp.Or(o.FailOn, o.config.FailOn), cmp.Or(o.DANSRevision, o.config.DANSRevision)
	o.Archives, o.NoCache = o.Archives || o.config.Archives, o.NoCache || o.config.NoCache
	if len(o.Paths) == 0 {
		if o.Paths, err = o.config.Targets(); len(o.Paths) == 0 {
			o.Paths = []string{"."}
		}
	}
	if o.search != nil { // the rest is only for a check
		return o, err
	}
	o.Bags, o.LargeObjects = o.Bags || o.config.Bags, cmp.Or(o.LargeObjects, o.config.LargeObjects)
	if len(o.Replicas) == 0 && err == nil {
		o.Replicas, err = o.configuredReplicas()
	}
	return o, err
}

// parsed holds the options that had to be parsed.
type parsed struct {
	as        detect.Role
	revision  dans.Revision
	failOn    rules.Severity
	budget    quantity.Budget
	maxAge    time.Duration
	grace     time.Duration
	maxRate   int64
	s3Timeout time.Duration
	shard     shard.Shard
}

func (o *Options) usesGit() bool { return o.Staged || o.ChangedSince != "" }

func (o *Options) parse() (s parsed, err error) {
	if err := o.checkCombination(); err != nil {
		return s, err
	}
	err = cmp.Or(
		parseFlag("--as", o.As, &s.as, parseRole),
		parseFlag("--dans-revision", o.DANSRevision, &s.revision, dans.ParseRevision),
		parseFlag("--fail-on", cmp.Or(o.FailOn, string(rules.Error)), &s.failOn, policy.ParseFailOn),
		parseFlag("--budget", o.Budget, &s.budget, quantity.ParseBudget),
		parseFlag("--max-age", o.MaxAge, &s.maxAge, quantity.ParseAge),
		parseFlag("--grace", o.Grace, &s.grace, quantity.ParseAge),
		parseFlag("--max-rate", o.MaxRate, &s.maxRate, quantity.ParseRate),
		parseFlag("--s3-timeout", o.S3Timeout, &s.s3Timeout, quantity.ParseAge),
		parseFlag("--shard", o.Shard, &s.shard, shard.Parse),
	)
	return s, err
}

func (o *Options) checkCombination() error {
	switch {
	case o.Jobs < 0 || o.Jobs > maxJobs:
		return fmt.Errorf("--jobs: %d is not from 1 to %d", o.Jobs, maxJobs)
	case o.Staged && o.ChangedSince != "":
		return errors.New("--staged and --changed-since cannot be used together")
	case o.usesGit() && (o.Ledger != "" || o.Shard != "" || len(o.IDs) > 0):
		return errors.New("--staged and --changed-since let git choose the objects, and cannot be used with " +
			"--ledger, --shard or --id")
	case o.Ledger == "" && (o.Budget != "" || o.MaxAge != ""):
		return errors.New("--budget and --max-age need --ledger, which remembers what was verified when")
	case o.Ledger == "" && (o.Recheck || o.RequireLedger):
		return errors.New("--recheck and --require-ledger need --ledger")
	case o.Grace != "" && len(o.Replicas) == 0:
		return errors.New("--grace needs --replica, or replicas in the config")
	case slices.Contains(o.Replicas, ""):
		return errors.New("--replica: an address cannot be empty")
	case slices.Contains(o.IDs, ""):
		return errors.New("--id: an id cannot be empty")
	case len(o.IDs) > 0 && o.Budget != "":
		return errors.New("--id and --budget cannot be used together")
	default:
		return nil
	}
}

func parseFlag[T any](flag, text string, into *T, parse func(string) (T, error)) (err error) {
	if text == "" {
		return nil
	}
	if *into, err = parse(text); err != nil {
		return fmt.Errorf("%s: %w", flag, err)
	}
	return nil
}

func parseRole(text string) (detect.Role, error) {
	switch strings.ToLower(text) {
	case "root":
		return detect.Root, nil
	case "object":
		return detect.Object, nil
	default:
		return detect.Plain, fmt.Errorf("%q is not root or object", text)
	}
}
