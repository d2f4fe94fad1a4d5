package action_test

import (
	"bytes"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
)

// runnerTemp is shared by all jobs, and with savedKeys stands in for GitHub's cache.
var (
	runnerTemp string
	savedKeys  = map[string]bool{}
)

func TestMain(m *testing.M) {
	runnerTemp = must(os.MkdirTemp("", "runner"))
	defer os.RemoveAll(runnerTemp)
	m.Run()
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

var (
	checkout  = must(filepath.Abs(".."))
	goProgram = must(exec.LookPath("go"))
)

type values = map[string]string

type manifest struct {
	Inputs  map[string]struct{ Default string }
	Outputs map[string]struct{ Value string }
	Runs    struct{ Steps []step }
}

type step struct {
	ID, If, Uses, Run string
	With, Env         values
}

func readManifest() (m manifest) {
	if err := yaml.Unmarshal(must(os.ReadFile(filepath.Join(checkout, "action.yml"))), &m); err != nil {
		panic(err)
	}
	return m
}

// job runs the steps of action.yml as GitHub's runner does. Other people's
// actions are only recorded.
type job struct {
	t         *testing.T
	workspace string
	context   values

	log, summary string
	outputs      values
	// uploaded is the SARIF file, and uploadedFrom the checkout that it is about.
	uploaded, uploadedFrom string
	// exported holds the lines that steps have added to GITHUB_ENV and GITHUB_PATH.
	exported               string
	built, setUpGo, failed bool
}

// event holds the keys of the context "github", such as "event_name". With the key "cancel_when", the job is
// cancelled as soon as a step's log has that text.
func runJob(t *testing.T, workspace string, event, inputs values) *job {
	t.Helper()
	if runtime.GOOS == "windows" {
		t.Skip("the runner is not simulated on Windows")
	}
	ocfltest.Need(t, "bash")
	m := readManifest()
	j := &job{t: t, workspace: workspace, outputs: values{}}
	j.context = values{"github.action_path": checkout, "github.event.repository.default_branch": "main"}
	for name, value := range event {
		j.context["github."+name] = value
	}
	for name, input := range m.Inputs {
		j.context["inputs."+name] = j.expand(input.Default)
	}
	for name, value := range inputs {
		if _, declared := m.Inputs[name]; !declared {
			t.Fatalf("the action has no input %s", name)
		}
		j.context["inputs."+name] = value
	}
	for _, s := range m.Runs.Steps {
		switch {
		case !j.wants(s.If):
		case s.Uses != "":
			j.use(s)
		default:
			j.run(s)
		}
	}
	for name, output := range m.Outputs {
		j.outputs[name] = j.expand(output.Value)
	}
	return j
}

var (
	expression = regexp.MustCompile(`\$\{\{ \S+ \}\}`)
	comparison = regexp.MustCompile(`^(\S+) ([!=])= '(.*)'$`)
)

func (j *job) expand(text string) string {
	return expression.ReplaceAllStringFunc(text, func(e string) string { return j.context[strings.Fields(e)[1]] })
}

func (j *job) wants(condition string) bool {
	condition, always := strings.CutPrefix(condition, "always() && ")
	wanted := always || !j.failed
	if condition == "" {
		return wanted
	}
	for term := range strings.SplitSeq(condition, " && ") {
		parts := comparison.FindStringSubmatch(term)
		if parts == nil {
			j.t.Fatalf("cannot evaluate %q", term)
		}
		wanted = wanted && (j.context[parts[1]] == parts[3]) == (parts[2] == "=")
	}
	return wanted
}

func (j *job) use(s step) {
	switch name, _, _ := strings.Cut(s.Uses, "@"); name {
	case "actions/cache/restore":
		if savedKeys[j.expand(s.With["key"])] {
			j.context["steps."+s.ID+".outputs.cache-hit"] = "true"
		}
	case "actions/cache/save":
		must(os.Stat(j.expand(s.With["path"])))
		savedKeys[j.expand(s.With["key"])], j.built = true, true
	case "github/codeql-action/upload-sarif":
		j.uploaded = string(must(os.ReadFile(j.expand(s.With["sarif_file"]))))
		j.uploadedFrom = j.expand(s.With["checkout_path"])
	case "actions/setup-go":
		j.setUpGo = true
		j.t.Setenv("PATH", filepath.Dir(goProgram)+string(os.PathListSeparator)+os.Getenv("PATH"))
	default:
		j.t.Fatalf("%s is not simulated", s.Uses)
	}
}

func (j *job) run(s step) {
	files := ocfltest.Tree{"output": "", "summary": "", "exported": "", "script": s.Run}.TempDir(j.t)
	env := values{
		"GITHUB_ACTIONS":      "true",
		"GITHUB_ACTION_PATH":  j.context["github.action_path"],
		"GITHUB_ENV":          filepath.Join(files, "exported"),
		"GITHUB_PATH":         filepath.Join(files, "exported"),
		"GITHUB_REF":          j.context["github.ref"],
		"GITHUB_SHA":          j.context["github.sha"],
		"GITHUB_SERVER_URL":   j.context["github.server_url"],
		"GITHUB_EVENT_NAME":   j.context["github.event_name"],
		"GITHUB_OUTPUT":       filepath.Join(files, "output"),
		"GITHUB_STEP_SUMMARY": filepath.Join(files, "summary"),
		"GITHUB_WORKSPACE":    j.workspace,
		"RUNNER_ARCH":         "X64",
		"RUNNER_OS":           "Linux",
		"RUNNER_TEMP":         runnerTemp,
	}
	maps.Copy(env, s.Env)
	cmd := exec.Command("bash", "--noprofile", "--norc", "-e", "-o", "pipefail", filepath.Join(files, "script"))
	cmd.Dir, cmd.Env = j.workspace, os.Environ()
	for name, value := range env {
		cmd.Env = append(cmd.Env, name+"="+j.expand(value))
	}
	log := &stepLog{cmd: cmd, cancelWhen: j.context["github.cancel_when"]}
	cmd.Stdout, cmd.Stderr = log, log
	err := cmd.Run()
	j.log += log.text
	j.exported += string(must(os.ReadFile(env["GITHUB_ENV"])))
	j.failed = j.failed || err != nil
	j.summary += string(must(os.ReadFile(env["GITHUB_STEP_SUMMARY"])))
	for line := range bytes.Lines(must(os.ReadFile(env["GITHUB_OUTPUT"]))) {
		name, value, _ := strings.Cut(strings.TrimSuffix(string(line), "\n"), "=")
		j.context["steps."+s.ID+".outputs."+name] = value
	}
}

// stepLog collects a step's output. To cancel, it signals only the step's own process, as the runner does.
type stepLog struct {
	cmd              *exec.Cmd
	text, cancelWhen string
}

func (l *stepLog) Write(data []byte) (int, error) {
	l.text += string(data)
	if l.cancelWhen != "" && strings.Contains(l.text, l.cancelWhen) {
		l.cancelWhen = ""
		return len(data), l.cmd.Process.Signal(os.Interrupt)
	}
	return len(data), nil
}

// want checks whether the job failed, some outputs, and that the log holds some texts.
func (j *job) want(failed bool, outputs values, logged ...string) {
	j.t.Helper()
	right := j.failed == failed
	for name, value := range outputs {
		right = right && j.outputs[name] == value
	}
	for _, text := range logged {
		right = right && strings.Contains(j.log, text)
	}
	if !right {
		j.t.Errorf("failed: %v, outputs: %v\nwant %v, %v and %q in the log:\n%s",
			j.failed, j.outputs, failed, outputs, logged, j.log)
	}
}

func (j *job) wantCategory(category string) {
	j.t.Helper()
	if !strings.Contains(j.uploaded, `"`+category) {
		j.t.Errorf("the upload lacks the category %s: %.200s", category, j.uploaded)
	}
}
