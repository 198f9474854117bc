package bench

import (
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"strings"
	"testing"
)

func clearSbatchVariables(t *testing.T) {
	t.Helper()
	for _, name := range []string{"ARRAY_INX", "TIMELIMIT", "MEM_PER_NODE", "MEM_PER_CPU", "MEM_PER_GPU"} {
		t.Setenv("SBATCH_"+name, "")
	}
}

func TestParseSbatch(t *testing.T) {
	clearSbatchVariables(t)
	throttled := Sbatch{throttle: 4, indices: "1-9"}
	for words, want := range map[string]Sbatch{
		"--array=1-9%4":           throttled,
		"--array 1-9%4":           throttled,
		"--array|1-9%4":           throttled,
		"--ar=1-9%4":              throttled,
		"-a1-9%4":                 throttled,
		"-a 1-9%4":                throttled,
		"-a|1-9%4":                throttled,
		"--array=%2|--arra=%4":    {throttle: 4},
		"-Hva%4":                  {throttle: 4, options: []string{"-Hv"}},
		"-Aa%4|--account=a":       {options: []string{"-Aa%4", "--account=a"}},
		"-t5|--mem-per-c=1G":      {options: []string{"-t5", "--mem-per-c=1G"}, setsTime: true, setsMemory: true},
		"--time-min=5|--mem-bind": {options: []string{"--time-min=5", "--mem-bind"}},
	} {
		if got, err := ParseSbatch(strings.Split(words, "|")); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v (%v), want %+v", words, got, err, want)
		}
	}
	for words, cause := range map[string]string{
		"--array=1-9": "cannot be chosen",
		"-a|--hold":   "cannot be chosen",
		"--array=%0":  "a whole number above 0",
		"-a%2\nrm":    "a whole number above 0",
		"--time|5":    "as one word",
		"--":          "as one word",
	} {
		if _, err := ParseSbatch(strings.Split(words, "|")); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: got %v, want %q", words, err, cause)
		}
	}
	t.Setenv(arrayVariable, "1-9")
	if _, err := ParseSbatch(nil); err == nil || !strings.HasPrefix(err.Error(), arrayVariable) {
		t.Errorf("indices in the environment: got %v", err)
	}
}

func TestSummaryFollowsTheArrayToItsCluster(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the stand-in for sbatch is a shell script")
	}
	clearSbatchVariables(t)
	dir := t.TempDir()
	script := "#!/bin/sh\necho \"$SBATCH_ARRAY_INX$*\" >>calls\necho 'a greeting'\necho '41;north'\n"
	if err := os.WriteFile(filepath.Join(dir, "sbatch"), []byte(script), 0o700); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", dir)
	t.Setenv(arrayVariable, "0-5%3")
	s, err := ParseSbatch([]string{"--clusters=north,south", "--array=%2"})
	if err != nil {
		t.Fatal(err)
	}
	array, _, err := s.Submit(t.Context(), dir)
	calls, _ := os.ReadFile(filepath.Join(dir, "calls"))
	want := "--parsable --clusters=north,south array.sh\n" +
		"--parsable --clusters=north,south --dependency=afterany:41 --clusters=north summary.sh\n"
	if err != nil || array.String() != "41 on cluster north" || string(calls) != want {
		t.Errorf("got job %v (%v), after:\n%s", array, err, calls)
	}
}
