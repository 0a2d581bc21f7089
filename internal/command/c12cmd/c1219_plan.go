package c12cmd

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/meterwire/meterwire/c1219"
	"github.com/meterwire/meterwire/c1219/readout"
	"github.com/meterwire/meterwire/internal/command/cli"
	"github.com/meterwire/meterwire/internal/text/atomicfile"
	"github.com/meterwire/meterwire/internal/text/printable"
	"github.com/meterwire/meterwire/internal/text/yamlfile"
)

func newC1219Plan() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "plan [--response FILE]",
		Short: "Write the program that reads a meter over the air",
		Long: `Write the program with which an endpoint reads its meter's tables. Give the program
to "c1219 build", and the endpoint's response to "c1219 read --response".

A program stops at the first table that the meter refuses, and cannot choose by what
it reads. Without --response it asks for the usual tables. With the meter's earlier
responses it asks for those that the meter has, and for the blocks of the load profile.

A response holds 20,480 bytes of tables. If the load profile needs more, there are
several programs, and --output read.yaml writes read-1.yaml, read-2.yaml and so on.`,
		Example: `  meterwire c1219 plan | meterwire c1219 build - --corr-id 7
  meterwire c1219 plan --response responses.txt --since 48h --output read.yaml`,
		Args: cobra.NoArgs,
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	responseFile := flags.String("response", "", "a `file` of the meter's earlier responses, oldest first; - is standard input")
	profileFile := addProfileFlag(flags)
	period := addPeriodFlags(flags)
	flags.Lookup("time-zone").Usage = "the `zone` of a date given to --since"
	start := optionalFlag{kind: "TIME", parse: yamlfile.ParseUnixTime}
	flags.Var(&start, "start", "when the program is to run, in RFC 3339 or Unix seconds; by default now")
	path := flags.StringP("output", "o", "", "the `file` to write, in place of standard output")

	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		options := readout.Options{ReadAt: time.Now()}
		if start.value != nil {
			options.ReadAt = time.Unix(int64(*start.value), 0)
		}
		err := period.apply(&options, options.ReadAt)
		var earlier []*c1219.Response
		if err == nil && *responseFile != "" {
			earlier, err = loadResponses(cmd, *responseFile, *profileFile)
		}
		if err != nil {
			return err
		}
		requests, err := readout.Programs(options, earlier...)
		if err != nil {
			return err
		}
		if options.LoadProfile && !slices.ContainsFunc(requests[0].Operations, readsBlocks) {
			cli.Warn(cmd, cli.Warningf("this program only learns the layout of the load profile; for its blocks, plan again with the response"))
		}
		for _, request := range requests {
			start.replace(&request.StartTime)
		}
		return writePrograms(cmd, requests, *path, *responseFile, *profileFile)
	}
	return cmd
}

func readsBlocks(op *c1219.Operation) bool { return op.GetTableNum() >= 64 }

func writePrograms(cmd *cobra.Command, requests []*c1219.Request, path string, inputs ...string) error {
	out := cli.NewOutput(cmd.OutOrStdout())
	if path == "" || path == "-" {
		if len(requests) > 1 {
			return cli.Usagef("the load profile takes %d programs: give --output FILE, or a later --since", len(requests))
		}
		_, _ = out.Write(formatReads(requests[0]))
		return out.Flush()
	}
	paths := []string{path}
	if len(requests) > 1 {
		paths = nil
		for i := range requests {
			paths = append(paths, fmt.Sprintf("%s-%d%s", strings.TrimSuffix(path, filepath.Ext(path)), i+1, filepath.Ext(path)))
		}
	}
	for _, path := range paths {
		if slices.ContainsFunc(inputs, func(input string) bool { return isSameFile(path, input) }) {
			return cli.Usagef("--output %s would overwrite an input", path)
		}
	}
	for i, path := range paths {
		if err := atomicfile.Write(path, formatReads(requests[i]), 0o666); err != nil {
			return err
		}
		out.WriteLine([]byte(printable.Text(path)))
	}
	return out.Flush()
}

// formatReads writes a request that holds only reads as a program file.
func formatReads(request *c1219.Request) []byte {
	file := []byte("version: 1\n")
	if request.StartTime != nil {
		file = fmt.Appendf(file, "start: %s\n", time.Unix(int64(request.GetStartTime()), 0).UTC().Format(time.RFC3339))
	}
	file = append(file, "operations:\n"...)
	for _, op := range request.Operations {
		if table, _ := op.Table(); op.Full() {
			file = fmt.Appendf(file, "  - read: {table: %v}\n", table)
		} else {
			file = fmt.Appendf(file, "  - read: {table: %v, offset: %d, length: %d}\n", table, op.GetOffset(), op.GetMaxLength())
		}
	}
	return file
}
