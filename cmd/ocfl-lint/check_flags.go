package main

import (
	"cmp"
	"errors"
	"slices"

	"github.com/spf13/cobra"

	"github.com/ocfl-lint/ocfl-lint/internal/config"
	"github.com/ocfl-lint/ocfl-lint/internal/mode/shard"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
	"github.com/ocfl-lint/ocfl-lint/lint"
	"github.com/ocfl-lint/ocfl-lint/report"
)

// checkFlags are the flags of every command that checks a store.
// To add one, add a field to lint.Options, a line to addTo, and a row to docs/cli.md.
type checkFlags struct {
	options  lint.Options
	output   outputFlags
	progress when
}

func (c *checkFlags) addTo(command *cobra.Command) {
	f, o := command.Flags(), &c.options

	f.BoolVar(&o.NoFixity, "no-fixity", false, "do not read content files; sidecars are still verified")
	f.BoolVar(&o.NoCache, "no-cache", false, "read files from the disk itself, and not from the system's cache")
	f.StringVar(&o.As, "as", "", "treat PATH as this `KIND`, even if it is damaged: root or object")
	f.StringArrayVar(&o.IDs, "id", nil, "check only the object with this `ID`; repeatable")
	f.BoolVar(&o.Bags, "bags", false, "also check the BagIt bags in versions, and their profiles")
	f.StringVar(&o.LargeObjects, "large-objects", "",
		"also verify the files at this `ADDRESS` that versions list in external-large-objects")
	f.StringVar(&o.DANSRevision, "dans-revision", "",
		"the `REVISION` of the DANS extensions: auto (default), draft or published")

	f.StringSliceVar(&o.Select, "select", nil, "report only these `CODES` or families, such as E092,OVP")
	f.StringSliceVar(&o.Ignore, "ignore", nil, "hide these `CODES` or families")
	f.StringVar(&o.Config, "config", "", "the config `FILE` (default: .ocfl-lint.yaml here or in a parent directory)")
	f.StringVar(&o.Baseline, "baseline", "", "hide the findings that are in this JSON `REPORT`")

	f.StringArrayVar(&o.Replicas, "replica", nil,
		"also check the copy of the store at this `ADDRESS`, and compare the copies; repeatable")
	f.StringVar(&o.Grace, "grace", "", "give only a note if a copy is behind by less than this `AGE`, such as 2d")

	f.BoolVar(&o.Staged, "staged", false, "check the changed objects as they are in git's index")
	f.StringVar(&o.ChangedSince, "changed-since", "", "check the objects that differ from the git revision `REF`")

	f.StringVar(&o.Ledger, "ledger", "", "record in this `FILE` what was verified, and when")
	f.StringVar(&o.Budget, "budget", "", "check the most urgent objects, up to a `LIMIT`: 6h, 500GB or 25%")
	f.BoolVar(&o.Recheck, "recheck", false, "check only the objects that have an open problem in the ledger")
	f.BoolVar(&o.RequireLedger, "require-ledger", false, "refuse to start a new ledger")
	f.StringVar(&o.MaxAge, "max-age", "", "warn about objects that were not verified within this `AGE`, such as 90d")
	f.StringVar(&o.MaxRate, "max-rate", "", "read no faster than this `RATE`, such as 100MB/s")
	f.StringVar(&o.Shard, "shard", "", "check only part `I/N` of the objects")
	f.StringVar(&o.RunID, "run-id", "", "the `TEXT` that all shards of one run share; merge refuses to mix runs")

	addStorageFlags(command, o)

	c.output.addTo(command)
	addWhenFlag(command, &c.progress, "progress", "show a progress bar on standard error")

	complete(command, "as", "root", "object")
	complete(command, "dans-revision", "auto", "draft", "published")
	complete(command, "select", codes()...)
	complete(command, "ignore", codes()...)
}

// addStorageFlags adds the flags that say how storage is read.
func addStorageFlags(command *cobra.Command, o *lint.Options) {
	f := command.Flags()
	f.BoolVar(&o.Archives, "archives", false, "also open the zip and tar files that lie outside any store")
	f.StringVar(&o.S3Endpoint, "s3-endpoint", "", "the `URL` of an S3 server other than AWS")
	f.BoolVar(&o.S3PathStyle, "s3-path-style", false, "put the bucket in the URL's path, as most other servers need")
	f.BoolVar(&o.S3Anonymous, "s3-anonymous", false, "send no credentials to S3")
	f.BoolVar(&o.S3RequesterPays, "s3-requester-pays", false, "agree to pay for the requests, as some buckets demand")
	f.StringVar(&o.S3Timeout, "s3-timeout", "", "try again when the S3 server is silent for this `TIME` (default 15s)")

	f.IntVarP(&o.Jobs, "jobs", "j", 0,
		"work on `N` objects and reads at once (default: 8 for each processor, and at least 64 on S3 or NFS)")
}

// neverEmpty are the flags for which an empty value, as from an unset variable, would silently change the run.
var neverEmpty = []string{"changed-since", "ledger", "budget", "shard", "run-id", "baseline", "large-objects"}

// resolve completes the options from the arguments and the config file. After an error, they are as complete as
// they can be.
func (c *checkFlags) resolve(cmd *cobra.Command, paths []string) error {
	var emptyErr, findErr, applyErr error
	for _, name := range neverEmpty {
		if flag := cmd.Flags().Lookup(name); flag.Changed && flag.Value.String() == "" {
			emptyErr = errors.New("--" + name + " needs a value, and is empty")
		}
	}
	c.options.Paths, c.options.FailOn = paths, c.output.failOn
	if !cmd.Flags().Changed("config") {
		c.options.Config, findErr = config.Find(".")
	}
	c.options, applyErr = c.options.ApplyConfig()
	c.output.failOn = c.options.FailOn
	return cmp.Or(emptyErr, findErr, applyErr)
}

// job describes the run that the resolved options ask for.
func (c *checkFlags) job(cmd *cobra.Command) job {
	o := c.options
	j := job{
		inputs:    slices.Concat(o.Paths, o.Replicas, []string{o.LargeObjects, o.Config, o.Baseline}),
		recurring: cmd.Flags().Changed("ledger") || cmd.Flags().Changed("shard"),
	}
	if o.Ledger != "" {
		j.inputs = append(j.inputs, o.Ledger, o.Ledger+"-lock", o.Ledger+"-journal")
	}
	for _, path := range o.Paths {
		j.identity.Paths = append(j.identity.Paths, target.Tidy(path))
	}
	if part, err := shard.Parse(o.Shard); err == nil {
		j.identity.Shard = &report.Shard{Index: part.Index, Count: part.Count, RunID: o.RunID}
	}
	return j
}

func complete(command *cobra.Command, flag string, values ...string) {
	completions := cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp)
	cobra.CheckErr(command.RegisterFlagCompletionFunc(flag, completions))
}
