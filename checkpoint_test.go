package greenfront_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/greenfront/greenfront"
	"github.com/greenfront/greenfront/format"
	"github.com/greenfront/greenfront/internal/testkit"
	"github.com/greenfront/greenfront/internal/testkit/solvertest"
	"github.com/greenfront/greenfront/lpreader"
	"github.com/greenfront/greenfront/result"
	"github.com/greenfront/greenfront/solver"
)

func TestResumedRunSolvesOnlyTheRest(t *testing.T) {
	in := testkit.Generated(6, 2, 3, 49)
	for _, method := range []string{greenfront.Epsilon, greenfront.SmartPool} {
		o := greenfront.Options{
			Method: method, Points: 5, Weights: 7, Threads: 1, Backend: solvertest.Require(t, "highs"),
		}
		whole := testkit.Must(greenfront.Front(t.Context(), in, o))
		for _, failAt := range []int{2, whole.Run.Solves - 1} {
			o.Checkpoint = filepath.Join(t.TempDir(), "checkpoint")
			broken := o
			broken.Backend = failingFrom(t, failAt, solver.Result{}, errors.New("killed"))
			testkit.Must(greenfront.Front(t.Context(), in, broken))
			resumed, again := testkit.Must(greenfront.Front(t.Context(), in,
				o)), testkit.Must(greenfront.Front(t.Context(), in, o))
			if resumed.Run.Solves != whole.Run.Solves-failAt+1 || again.Run.Solves != 0 {
				t.Errorf("%s, broken at solve %d of %d: then %d solves, and then %d",
					method, failAt, whole.Run.Solves, resumed.Run.Solves, again.Run.Solves)
			}
			if want := values(t, in, whole); !slices.Equal(values(t, in, resumed), want) ||
				!slices.Equal(values(t, in, again), want) || again.Stopped != result.StoppedFinished {
				t.Errorf("%s, broken at solve %d: the points differ, or stopped is %q", method, failAt, again.Stopped)
			}
		}
	}
}

func copyOfSample(t *testing.T, sample string, change func(string) string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "checkpoint")
	if err := os.WriteFile(path, []byte(change(string(testkit.Must(os.ReadFile("testdata/"+sample))))),
		0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestCheckpointOfEachVersionOpens(t *testing.T) {
	in, _, _ := format.ReadInstanceFile("testdata/workshop.json")
	for sample, proof := range map[string]string{
		"checkpoint-v1.json": result.ProofSolver, "checkpoint-v2.json": result.ProofExact,
	} {
		res := testkit.Must(greenfront.Front(t.Context(), in, greenfront.Options{
			Method: greenfront.SmartPool, Weights: 4, Backend: solvertest.Require(t, "highs"),
			Checkpoint: copyOfSample(t, sample, strings.Clone),
		}))
		if res.Run.Solves != 0 || res.Stopped != result.StoppedFinished || !res.Points[0].Proven || res.Proof != proof {
			t.Errorf("%s: %d solves, stopped %q, proof %q", sample, res.Run.Solves, res.Stopped, res.Proof)
		}
	}
}

func TestCheckpointOfVersion3Opens(t *testing.T) {
	in, _, _ := format.ReadInstanceFile("testdata/night.json")
	res := testkit.Must(greenfront.Front(t.Context(), in, greenfront.Options{
		Method: greenfront.Epsilon, Points: greenfront.AllPoints, Backend: solvertest.Require(t, "highs"),
		Checkpoint: copyOfSample(t, "checkpoint-v3.json", strings.Clone),
	}))
	if res.Run.Solves != 0 || !res.Complete {
		t.Errorf("%d solves, complete %v", res.Run.Solves, res.Complete)
	}
}

func TestCheckpointOfThreeObjectivesOpens(t *testing.T) {
	m := testkit.Must(lpreader.ReadFile("testdata/projects.lp"))
	res := testkit.Must(greenfront.FrontMILP(t.Context(), m, greenfront.Options{
		Points: greenfront.AllPoints, Backend: solvertest.Require(t, "highs"),
		Checkpoint: copyOfSample(t, "checkpoint-v2-three-objectives.json", strings.Clone),
	}))
	if res.Run.Solves != 0 || !res.Complete || len(res.Points) != 27 {
		t.Errorf("%d solves, %d points, complete %v", res.Run.Solves, len(res.Points), res.Complete)
	}
}

// These checkpoints of version 1 hold false proofs. The second also counts in other steps.
func TestFalseProofsOfVersion1AreNotKept(t *testing.T) {
	for name, points := range map[string]int{"cents-two-suppliers": 6, "continuous-makespan": 3} {
		m := testkit.Must(lpreader.ReadFile("testdata/proofs/" + name + ".lp"))
		res := testkit.Must(greenfront.FrontMILP(t.Context(), m, greenfront.Options{
			Points: greenfront.AllPoints, Backend: solvertest.Require(t, "cbc"),
			Checkpoint: copyOfSample(t, "checkpoint-v1-"+name+".json", strings.Clone),
		}))
		if !res.Complete || len(res.Points) != points {
			t.Errorf("%s: %d points, complete %v", name, len(res.Points), res.Complete)
		}
	}
}

func TestExactProofsOnAContinuousObjectiveAreKept(t *testing.T) {
	m := testkit.Must(lpreader.ReadFile("testdata/proofs/segment.lp"))
	o := greenfront.Options{
		Backend: solvertest.Require(t, "highs"), Checkpoint: filepath.Join(t.TempDir(), "checkpoint"),
	}
	first := testkit.Must(greenfront.FrontMILP(t.Context(), m, o))
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	again := testkit.Must(greenfront.FrontMILP(ended, m, o))
	if !reflect.DeepEqual(again.Points, first.Points) || again.Proof != result.ProofExact {
		t.Errorf("got %v by %q, want %v", again.Points, again.Proof, first.Points)
	}
}

func TestWrongCheckpointIsRefusedAndKept(t *testing.T) {
	in, _, _ := format.ReadInstanceFile("testdata/workshop.json")
	for want, change := range map[string][2]string{
		"not a checkpoint":   {`"checkpoint_version"`, `"version"`},
		"version 3":          {`"checkpoint_version":1`, `"checkpoint_version":3`},
		"another instance":   {`"instance_sha256":"`, `"instance_sha256":"0`},
		`a run of "epsilon"`: {`"smartpool"`, `"epsilon"`},
		"damaged or edited":  {`"empty":[`, `"empty":[[1,1e9],`},
	} {
		path := copyOfSample(t, "checkpoint-v1.json",
			func(s string) string { return strings.Replace(s, change[0], change[1], 1) })
		before := testkit.Must(os.ReadFile(path))
		_, err := greenfront.Front(t.Context(), in, greenfront.Options{
			Method: greenfront.SmartPool, Backend: solvertest.Require(t, "highs"), Checkpoint: path,
		})
		if !errors.Is(err, greenfront.ErrOptions) || !strings.Contains(err.Error(), want) ||
			!slices.Equal(before, testkit.Must(os.ReadFile(path))) {
			t.Errorf("got %v, want %q and the file as it was", err, want)
		}
	}
}
