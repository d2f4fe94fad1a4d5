package lint

import (
	"cmp"
	"context"
	"errors"
	"io"

	"github.com/ocfl-lint/ocfl-lint/internal/mode/properties"
	"github.com/ocfl-lint/ocfl-lint/report"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// PropertiesOptions say what [Properties] looks for. Each field is the command's flag of that name.
// The zero value lists the head of each object as text.
type PropertiesOptions struct {
	// Version is "head", "all", or a name such as "v2".
	Version string
	// Where holds conditions such as "size>9", which must all hold.
	Where []string
	// Format is "text", "json" or "csv".
	Format string
}

// Properties writes the version properties that match to out. Of the options, it uses the paths, the ids, the
// config and those for storage.
//
// It calls leftOut with a sentence for each object or directory that is missing from the answer. The summary then
// has Failed set if something is damaged, and Complete unset if something could not be read.
func Properties(
	ctx context.Context, options Options, search PropertiesOptions, out io.Writer, leftOut func(string),
) (report.Summary, error) {
	query, queryErr := properties.ParseQuery(cmp.Or(search.Version, "head"), search.Where)
	writer, formatErr := properties.NewWriter(cmp.Or(search.Format, "text"), out)
	if err := cmp.Or(queryErr, formatErr); err != nil {
		return report.Summary{}, err
	}
	if options.Ledger != "" || options.Shard != "" || options.usesGit() || options.Replicas != nil {
		return report.Summary{},
			errors.New("properties cannot be used with a ledger, a shard, replicas or git's changes")
	}
	options.search = properties.Mode(query, writer, leftOut)
	summary, err := Run(ctx, options, func(rules.Finding) error { return nil })
	return summary, cmp.Or(err, writer.Close(err == nil))
}
