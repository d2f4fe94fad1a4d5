//go:build unix

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestAReportToStandardOutputLeavesTheLog(t *testing.T) {
	name := filepath.Join(t.TempDir(), "log")
	log, err := os.Create(name)
	if err != nil {
		t.Fatal(err)
	}
	defer log.Close()
	fmt.Fprintln(log, "earlier")
	cmd := command(t, repository, "--report", "markdown=/dev/stdout", "fixtures/valid/dans-vault")
	cmd.Stdout = log
	failure := cmd.Run()
	if text, _ := os.ReadFile(name); failure != nil || !strings.HasPrefix(string(text), "earlier\n## ") ||
		strings.Count(string(text), "0 invalid") != 2 {
		t.Errorf("%v, with:\n%s", failure, text)
	}
}

func TestConfigFromAPipeIsObeyed(t *testing.T) {
	cmd := command(t, repository, "--config", "/dev/stdin", "fixtures/invalid/w009-address-not-a-uri")
	cmd.Stdin = strings.NewReader("severity: {W009: error}\n")
	if out, _ := cmd.CombinedOutput(); cmd.ProcessState.ExitCode() != int(exitFindings) ||
		!strings.Contains(string(out), "error W009") {
		t.Errorf("%v, with:\n%s", cmd.ProcessState, out)
	}
}
