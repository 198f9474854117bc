package cli

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/greenfront/greenfront/format"
	"github.com/greenfront/greenfront/result"
)

// convertRunner works in an empty folder, and returns a function that runs a
// command line, checks its exit code and standard error, and returns its output.
// In a line, ROOT is the repository.
func convertRunner(t *testing.T) func(line string, code int, stderr string) string {
	root, err := filepath.Abs("../../../..")
	if err != nil {
		t.Fatal(err)
	}
	t.Chdir(t.TempDir())
	return func(line string, code int, stderr string) string {
		t.Helper()
		args := strings.Fields(line)
		for i := range args {
			args[i] = strings.Replace(args[i], "ROOT", root, 1)
		}
		var out, errs bytes.Buffer
		if got := Run(t.Context(), args, &out, &errs); got != code || !strings.Contains(errs.String(), stderr) ||
			stderr == "" && errs.Len() > 0 {
			t.Errorf("%s: exit %d, %q; want %d, %q", line, got, &errs, code, stderr)
		}
		return out.String()
	}
}

func TestConvertKeepsEverything(t *testing.T) {
	run := convertRunner(t)
	run("convert ROOT/testdata/workshop.json a.xlsx", 0, "8 jobs on 3 machines")
	run("convert a.xlsx -o tables --setups long", 0, "Read")
	run("convert tables b.json.gz", 0, "Read")
	got, want := run("convert b.json.gz", 0, "Read"), run("convert ROOT/testdata/workshop.json", 0, "Read")
	if got != want || !strings.Contains(got, "bead mill") {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
	if text, _ := os.ReadFile("tables/setup.csv"); !bytes.HasPrefix(text,
		[]byte("machine,from,to,minutes\nold mixer,white primer,ivory,4\n")) {
		t.Errorf("setup.csv is\n%s", text)
	}
	run("convert a.xlsx tables", 2, "the folder is not empty")
	run("convert a.xlsx ./a.xlsx", 2, "is an input")
	run("convert a.xlsx c.csv --lossy", 0, "Left out: the setups, the first-job setups, the modes.")
}

func TestConvertRefusals(t *testing.T) {
	run := convertRunner(t)
	for line, want := range map[string]string{
		"a.csv": "cannot hold the setups, the first-job setups, the modes; use json, xlsx or folder, " +
			"or allow the loss with --lossy",
		"a.txt --lossy":        "cannot say that a machine cannot run a job",
		"a.dat":                "choose one with --to",
		"a.json --to csv":      "conflicts",
		"a.json -o b.json":     "named twice",
		"a.json --setups long": "--setups is for",
		"a.xlsx.gz":            "compressed already",
		"none/a.json":          "cannot write none/a.json",
		"--to folder":          "needs an output",
	} {
		run("convert ROOT/testdata/workshop.json "+line, 2, want)
	}
	run("convert none.json a.json", 2, "none.json: ")
	if left, _ := os.ReadDir("."); len(left) > 0 {
		t.Errorf("left %v", left)
	}
}

func TestConvertResult(t *testing.T) {
	run := convertRunner(t)
	const convert = "convert ROOT/format/testdata/v1/result.json "
	if got := run(convert+"--to csv", 0, ""); !strings.Contains(got,
		"\n129.000000,428.166667,false,old mixer: white primer (mode 2) > lemon") {
		t.Error(got)
	}
	run(convert+"r.xlsx", 0, "")
	run("convert r.xlsx", 2, "only a JSON result can be read back")
	run(convert+"r.csv --to json", 2, "conflicts")
	run(convert+"--to keyed", 2, "is a result")
}

func TestGenerate(t *testing.T) {
	run := convertRunner(t)
	const one = "generate --jobs 7 --machines 3 --modes 5 --max-setup 9"
	if text := run(one, 0, ""); text != run(one+" --seed 1", 0, "") || text == run(one+" --seed 2", 0, "") {
		t.Error("the seed does not decide the instance")
	}
	run(one+" --to keyed -o one.dat", 0, "")
	run("generate --set small -o small", 0, "Wrote 80 instances")
	for path, want := range map[string][3]int{"one.dat": {7, 3, 5}, "small/green_15_4_5_S124_1.json": {15, 4, 5}} {
		if in, _, err := format.ReadInstanceFile(path); err != nil ||
			[3]int{in.Jobs(), in.Machines(), in.Modes()} != want {
			t.Errorf("%s: %v", path, err)
		}
	}
	for line, want := range map[string]string{
		"--jobs 10001": "limit of 10000", "--jobs 5000 --machines 11": "setup entries", "--jobs 0": "at least one",
		"--modes 2":         "1, 3 or 5",
		"--max-setup 70000": "limit of 65535", "--set small": "needs a folder",
		"--set small -o x --jobs 5":    "none of the others",
		"--set small -o x --to rabadi": "data would be lost", "--set large -o small": "not empty",
	} {
		run("generate "+line, 2, want)
	}
	if left, _ := os.ReadDir("."); len(left) != 2 {
		t.Errorf("left %v", left)
	}
}

func TestResultIsNotLostWithItsFolder(t *testing.T) {
	var stdout, stderr bytes.Buffer
	a, dir := &app{stdout: &stdout, stderr: &stderr}, t.TempDir()
	out := resultOutput{path: filepath.Join(dir, "front.csv")}
	if err := out.check(a); err != nil || os.Remove(dir) != nil {
		t.Fatal(err)
	}
	if err := out.write(a, &result.Result{Method: "exact"}); err == nil ||
		!strings.Contains(stdout.String(), `"method": "exact"`) {
		t.Errorf("error %v, output %q", err, &stdout)
	}
}
