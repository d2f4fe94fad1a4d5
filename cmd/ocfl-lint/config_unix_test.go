//go:build unix

package main

import (
	"strings"
	"testing"
)

func TestConfigFromAPipeIsObeyed(t *testing.T) {
	cmd := command(t, repository, "--config", "/dev/stdin", "fixtures/invalid/w009-address-not-a-uri")
	cmd.Stdin = strings.NewReader("severity: {W009: error}\n")
	if out, _ := cmd.CombinedOutput(); cmd.ProcessState.ExitCode() != int(exitFindings) || !strings.Contains(string(out), "error W009") {
		t.Errorf("%v, with:\n%s", cmd.ProcessState, out)
	}
}
