// Package examples_test checks the Kubernetes example with the API's own types,
// which the main module should not depend on.
package examples_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	batch "k8s.io/api/batch/v1"
	core "k8s.io/api/core/v1"
	"k8s.io/apimachinery/pkg/runtime"
	"k8s.io/apimachinery/pkg/runtime/serializer"
)

func example(t *testing.T) string {
	t.Helper()
	data, err := os.ReadFile("../../examples/kubernetes/cronjobs.yaml")
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// decode refuses unknown and repeated fields, as the API server's strict mode does.
func decode(text string) (jobs []batch.JobSpec, err error) {
	scheme := runtime.NewScheme()
	if err := batch.AddToScheme(scheme); err != nil {
		return nil, err
	}
	decoder := serializer.NewCodecFactory(scheme, serializer.EnableStrict).UniversalDeserializer()
	for document := range strings.SplitSeq(text, "\n---\n") {
		object, kind, err := decoder.Decode([]byte(document), nil, nil)
		if err != nil {
			return nil, err
		}
		cronJob, ok := object.(*batch.CronJob)
		if !ok {
			return nil, fmt.Errorf("%v is no CronJob", kind)
		}
		jobs = append(jobs, cronJob.Spec.JobTemplate.Spec)
	}
	return jobs, nil
}

func TestDecodingIsStrict(t *testing.T) {
	if _, err := decode(strings.Replace(example(t), "backoffLimitPerIndex", "backoffLimitPerindex", 1)); err == nil {
		t.Error("a misspelt field passed")
	}
}

func TestCronJobs(t *testing.T) {
	jobs, err := decode(example(t))
	if err != nil || len(jobs) != 2 {
		t.Fatalf("got %d jobs, %v", len(jobs), err)
	}
	shards := jobs[0]
	if *shards.CompletionMode != batch.IndexedCompletion || shards.BackoffLimitPerIndex == nil {
		t.Error("FailIndex needs an indexed job with a limit for each index")
	}
	needs := func(job batch.JobSpec, arg string) {
		if !slices.Contains(job.Template.Spec.Containers[0].Args, arg) {
			t.Errorf("the arguments lack %s", arg)
		}
	}
	needs(shards, fmt.Sprintf("--shard=$(SHARD)/%d", *shards.Completions))
	for shard := range *shards.Completions {
		needs(jobs[1], fmt.Sprintf("/state/shard-%d.json", shard))
	}
	for _, job := range jobs {
		pod := job.Template.Spec
		if pod.RestartPolicy != core.RestartPolicyNever {
			t.Errorf("the restart policy is %q", pod.RestartPolicy)
		}
		for _, mount := range pod.Containers[0].VolumeMounts {
			if !slices.ContainsFunc(pod.Volumes, func(v core.Volume) bool { return v.Name == mount.Name }) {
				t.Errorf("there is no volume %s", mount.Name)
			}
		}
	}
}
