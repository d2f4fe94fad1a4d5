package main

import (
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"

	"github.com/spf13/cobra"

	"github.com/ocfl-lint/ocfl-lint/internal/suggest"
	"github.com/ocfl-lint/ocfl-lint/lint"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

func newRulesCommand() *cobra.Command {
	var format string
	command := &cobra.Command{
		Use:   "rules",
		Short: "List every rule",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			switch strings.ToLower(format) {
			case "text":
				_, err := io.WriteString(cmd.OutOrStdout(), listRules(lint.Rules()))
				return err
			case "json":
				encoder := json.NewEncoder(cmd.OutOrStdout())
				encoder.SetIndent("", "  ")
				return encoder.Encode(lint.Rules())
			default:
				return fmt.Errorf("--format: %q is not text or json", format)
			}
		},
	}
	command.Flags().StringVarP(&format, "format", "f", "text", "the `FORMAT`: text or json")
	complete(command, "format", "text", "json")
	return command
}

func listRules(all []rules.Rule) string {
	var list strings.Builder
	for _, rule := range all {
		fmt.Fprintf(&list, "%-7s %-8s %s", rule.Code, rule.Severity, rule.Title)
		if rule.ReportedAs != nil {
			fmt.Fprintf(&list, " (reported as %s)", strings.Join(rule.ReportedAs, ", "))
		} else if rule.Unobservable != "" {
			list.WriteString(" (files cannot show it)")
		}
		list.WriteByte('\n')
	}
	return list.String()
}

var codes = sync.OnceValue(func() (all []string) {
	for _, rule := range lint.Rules() {
		all = append(all, rule.Code)
	}
	return all
})

func newExplainCommand() *cobra.Command {
	return &cobra.Command{
		Use:               "explain CODE",
		Short:             "Explain a rule, and what to do about it",
		Example:           "  ocfl-lint explain E092",
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: cobra.FixedCompletions(codes(), cobra.ShellCompDirectiveNoFileComp),
		RunE: func(cmd *cobra.Command, args []string) error {
			if at := slices.Index(codes(), strings.ToUpper(args[0])); at >= 0 {
				_, err := io.WriteString(cmd.OutOrStdout(), explain(lint.Rules()[at]))
				return err
			}
			if nearest, found := suggest.Nearest(args[0], codes()); found {
				return fmt.Errorf("no rule has the code %q; the nearest is %s", args[0], nearest)
			}
			return fmt.Errorf(`no rule has the code %q; "ocfl-lint rules" lists them`, args[0])
		},
	}
}

func explain(rule rules.Rule) string {
	paragraphs := []string{fmt.Sprintf("%s (%s): %s", rule.Code, rule.Severity, rule.Title), rule.Explanation}
	paragraphs = append(paragraphs, qualifications(rule)...)
	paragraphs = append(paragraphs, "What to do: "+rule.Remedy)
	for i, paragraph := range paragraphs {
		paragraphs[i] = wrap(paragraph)
	}
	return fmt.Sprintf("%s\n\nSource: %s\n%s\n", strings.Join(paragraphs, "\n\n"), rule.Citation.Text,
		rule.Citation.URL)
}

// qualifications says if a rule is for some OCFL versions only, is reported under another code, or is not checked.
func qualifications(rule rules.Rule) (sentences []string) {
	if rule.Versions != nil {
		sentences = append(sentences, "This rule applies to OCFL "+strings.Join(rule.Versions, " and ")+" only.")
	}
	if rule.ReportedAs != nil {
		sentences = append(sentences, "This fault is reported as "+strings.Join(rule.ReportedAs, ", ")+".")
	}
	if rule.Unobservable != "" {
		sentences = append(sentences, "This rule is not checked. "+rule.Unobservable)
	}
	return sentences
}

func wrap(paragraph string) string {
	const width = 79
	lines := []string{""}
	for word := range strings.FieldsSeq(paragraph) {
		if last := &lines[len(lines)-1]; len(*last)+len(word) < width || *last == "" {
			*last = strings.TrimSpace(*last + " " + word)
		} else {
			lines = append(lines, word)
		}
	}
	return strings.Join(lines, "\n")
}
