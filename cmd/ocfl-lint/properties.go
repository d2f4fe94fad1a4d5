package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/ocfl-lint/ocfl-lint/internal/config"
	"github.com/ocfl-lint/ocfl-lint/internal/escape"
	"github.com/ocfl-lint/ocfl-lint/lint"
)

const propertiesHelp = `List and search the version properties of objects. No content is read.

An EXPR is one of:
  NAME          the version has this property
  !NAME         it does not
  NAME=VALUE    also with !=, <, <=, > or >=
A dot in NAME selects a member, as in deaccessioned.reason. Numbers compare as
numbers, and all else as text. Put EXPR in single quotes, because a shell acts
on !, < and >.

Exit status:
  0    the answer is complete, even if nothing matches
  1    some objects are damaged and left out; standard error names them
  2    the search could not start, or the registry does not declare a NAME
  3    something could not be read; standard error names it`

const propertiesExamples = `  ocfl-lint properties /srv/store --id urn:example:letters --version all
  ocfl-lint properties /srv/store --where deaccessioned --format csv
  ocfl-lint properties /srv/store --where 'retention-end-date<2030-01-01'`

type propertiesFlags struct {
	options lint.Options
	search  lint.PropertiesOptions
}

func newPropertiesCommand() *cobra.Command {
	var p propertiesFlags
	command := &cobra.Command{
		Use:     "properties [PATH...]",
		Short:   "List and search version properties",
		Long:    propertiesHelp,
		Example: propertiesExamples,
		RunE:    p.run,
	}
	f := command.Flags()
	f.StringVar(&p.search.Version, "version", "head", "which `VERSION` of each object: head, all, or one such as v2")
	f.StringArrayVar(&p.options.IDs, "id", nil, "only the object with this `ID`; repeatable")
	f.StringArrayVar(&p.search.Where, "where", nil,
		"only the versions for which `EXPR` holds; repeatable, and all must hold")
	f.StringVarP(&p.search.Format, "format", "f", "text", "the `FORMAT`: text, json or csv")
	f.StringVar(&p.options.Config, "config", "", "the config `FILE`, for the stores that it names")
	addStorageFlags(command, &p.options)
	complete(command, "version", "head", "all")
	complete(command, "format", "text", "json", "csv")
	return command
}

func (p *propertiesFlags) run(cmd *cobra.Command, paths []string) (err error) {
	if p.options.Paths = paths; !cmd.Flags().Changed("config") {
		if p.options.Config, err = config.Find("."); err != nil {
			return err
		}
	}
	summary, err := lint.Properties(cmd.Context(), p.options, p.search, cmd.OutOrStdout(), func(problem string) {
		fmt.Fprintln(cmd.ErrOrStderr(), "ocfl-lint: left out", escape.Text(problem))
	})
	if err != nil && !summary.Interrupted {
		return err
	}
	return statusOf(cmd.Context(), summary)
}
