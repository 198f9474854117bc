package format

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/greenfront/greenfront/internal/files/textio"
	"github.com/greenfront/greenfront/problem"
)

// ReadSchedules reads the schedules of a result file, of a list of machines and jobs as
// [WriteList] or a person writes one, or of a file in the Vallada–Ruiz solution layout.
// Where no mode is given, a job runs in the one nearest speed 1.
// Each is valid for the instance, or the error names the rule that it breaks.
// A result that was made for other numbers is read if its schedules still fit.
//
// On a clock, each task keeps its start as a "not before" time. A start that is
// impossible breaks a rule, unless the result says that it is of other numbers:
// the job then starts as soon after it as it can.
func ReadSchedules(path string, in *problem.Instance) ([]problem.Schedule, error) {
	schedules, _, err := ReadPlans(path, in)
	return schedules, err
}

// ReadPlans is [ReadSchedules], with notes on what it assumed.
func ReadPlans(path string, in *problem.Instance) (schedules []problem.Schedule, notes []string, err error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, nil, textio.Describe(path, err)
	}
	defer f.Close()
	schedules, notes, err = readPlans(f, in)
	return schedules, notes, textio.Describe(path, err)
}

func readPlans(r io.Reader, in *problem.Instance) (schedules []problem.Schedule, notes []string, err error) {
	src := bufio.NewReader(r)
	if magic, _ := src.Peek(len(zipMagic)); string(magic) == zipMagic { // the next read fails again
		return readListWorkbook(src, in)
	}
	text, _, head, err := openText(src)
	switch {
	case err != nil:
		return nil, nil, err
	case isJSON(head):
		schedules, err = readResultSchedules(text, in)
		return schedules, nil, err
	}
	whole, err := readAll(text)
	if err != nil {
		return nil, nil, err
	}
	schedules, notes, err = readList(csvTable(bytes.NewReader(whole), whole[:min(len(whole), headSize)]), in)
	if !errors.Is(err, errNoList) {
		return schedules, notes, err
	}
	schedules, err = readValladaSolutions(bufio.NewReader(bytes.NewReader(whole)), in)
	if err != nil {
		return nil, nil, fmt.Errorf(`read as a Vallada–Ruiz solution, since it is not JSON `+
			`and has no columns "machine" and "job": %w`, err)
	}
	if in.Modes() > 1 {
		return schedules, []string{"The layout has no modes, so every job runs in the mode nearest speed 1."}, nil
	}
	return schedules, nil, nil
}

func readResultSchedules(text io.Reader, in *problem.Instance) ([]problem.Schedule, error) {
	res, err := decodeResult(text)
	if err != nil {
		return nil, err
	}
	if res.Schedules() == nil || len(res.Points) == 0 {
		return nil, errors.New("the result holds no schedule")
	}
	startsMustHold := in.HasClock() && (res.Instance.SHA256 == "" || res.Instance.SHA256 == in.Fingerprint())
	schedules := make([]problem.Schedule, len(res.Points))
	for at, p := range res.Points {
		schedules[at] = p.ScheduleOf(in)
		_, err := in.Evaluate(schedules[at])
		if err == nil && startsMustHold {
			err = checkStarts(in, schedules[at], p)
		}
		if err != nil {
			return nil, ruleError{fmt.Errorf("point %d: %w", at+1, err)}
		}
	}
	return schedules, nil
}

// ErrBrokenRule is wrapped by the error of [ReadSchedules] for a file that can
// be read, but whose schedule is not valid for the instance.
var ErrBrokenRule = errors.New("the schedule breaks a rule")

type ruleError struct{ error }

func (e ruleError) Unwrap() []error { return []error{ErrBrokenRule, e.error} }
