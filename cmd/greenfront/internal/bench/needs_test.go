package bench

import "testing"

func TestTaskNeeds(t *testing.T) {
	run := func(jobs int, seconds float64, flags ...string) *Run {
		m := &Method{Command: "solve", Flags: flags, Threads: new(1), rule: timeRule{seconds: seconds}}
		return &Run{instance: &instance{jobs: jobs, machines: 2}, method: m}
	}
	// With the allowances, these take 760, 760 and 1510 s.
	short, long := run(40, 600, "--method", "search"), run(40, 1200)
	shards := map[int][]*Run{1: {short}, 2: {short, short, long}}
	for jobs, want := range map[int]struct{ minutes, megabytes int64 }{
		1: {56, 256 + 256 + 3072},
		2: {43, 256 + 256 + 3072 + 256},
	} {
		got := new(Experiment).taskNeeds(shards, jobs)
		if got.minutes != want.minutes || got.bytes>>20 != want.megabytes {
			t.Errorf("%d at a time: got %d minutes and %d MB, want %+v", jobs, got.minutes, got.bytes>>20, want)
		}
	}
	shards[3] = []*Run{run(40, 0)}
	if got := new(Experiment).taskNeeds(shards, 1); got.minutes != 0 {
		t.Errorf("with a run that has no limit: got %d minutes", got.minutes)
	}
}
