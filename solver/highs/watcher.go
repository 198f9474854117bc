package highs

import (
	"cmp"
	"context"
	"io"
	"math"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"
	"unsafe"

	"github.com/ebitengine/purego"

	"github.com/greenfront/greenfront/solver"
)

// A C callback is never freed, so there is one for the process. Its user
// pointer is the key of a running solve's watcher.
var (
	watchers    sync.Map
	lastWatcher atomic.Uintptr
	callback    = sync.OnceValue(func() uintptr { return purego.NewCallback(dispatch) })
)

// dispatch is a HighsCCallbackType. The input struct begins with the interrupt
// flag, and Windows requires a result.
func dispatch(event int32, message *byte, out unsafe.Pointer, interrupt *int32, key uintptr) uintptr {
	found, _ := watchers.Load(key)
	w, ok := found.(*watcher)
	if !ok {
		return 0
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	switch event {
	case eventLog:
		w.logged(goString(message))
	case eventSolution:
		w.found(out)
	default:
		*interrupt = cBool(w.mustStop(event, out))
	}
	return 0
}

func goString(p *byte) string {
	n := 0
	for p != nil && *(*byte)(unsafe.Add(unsafe.Pointer(p), n)) != 0 {
		n++
	}
	return string(unsafe.Slice(p, n))
}

// A watcher collects what HiGHS delivers while it runs, so that nothing is
// lost if it never returns.
type watcher struct {
	api      *api
	data     *arrays
	stop     <-chan struct{}
	began    time.Time
	keepPool bool
	// misled is set if a solution of the presolved model did not fit the real one.
	misled atomic.Bool

	mu          sync.Mutex
	log         io.Writer
	soFar       solver.Result
	boundRead   time.Time
	cleanChecks int
	lastWarning string
}

func newWatcher(ctx context.Context, a *api, d *arrays, s solver.Settings) *watcher {
	return &watcher{
		api: a, data: d, stop: ctx.Done(), began: time.Now(), keepPool: s.Pool, log: s.Log,
		soFar: solver.Result{Bound: math.Inf(-1)},
	}
}

// attach starts the callbacks of h, and returns a function that forgets w.
func (w *watcher) attach(h handle) (detach func()) {
	key := lastWatcher.Add(1)
	watchers.Store(key, w)
	w.api.setCallback(h, callback(), key)
	if w.data.isMIP {
		w.api.startCallback(h, eventSolution)
		w.api.startCallback(h, eventMIPInterrupt)
	} else {
		w.api.startCallback(h, eventSimplexInterrupt)
		w.api.startCallback(h, eventIPMInterrupt)
	}
	// The log alone tells of an accepted start, and of a presolve gone wrong.
	w.api.startCallback(h, eventLog)
	w.api.set(h, option{"log_to_console", false})
	w.api.set(h, option{"output_flag", true})
	return func() { watchers.Delete(key) }
}

func (w *watcher) logged(text string) {
	// HiGHS assesses a start first, in a table of three kinds of infeasibility. It
	// names the start again only if presolve leaves something to search.
	if fields := strings.Fields(text); len(fields) == 5 && fields[1] == "infeasibilities" && fields[2] == "0" {
		w.cleanChecks++
	}
	if w.data.start != nil && w.cleanChecks == 3 || strings.Contains(text, "MIP start solution is feasible") {
		w.soFar.StartAccepted = true
	}
	if strings.Contains(text, "untransformed violations") || strings.Contains(text, "Untransformed solution") {
		w.misled.Store(true)
	}
	if warning, ok := strings.CutPrefix(text, "WARNING:"); ok {
		w.lastWarning = strings.TrimSpace(warning)
	}
	if w.log != nil {
		_, _ = io.WriteString(w.log, text) // A broken log is no reason to lose a solve.
	}
}

// modelChanged records that HiGHS took the model with a warning.
func (w *watcher) modelChanged() {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.soFar.Altered = "HiGHS changed the model: " + cmp.Or(w.lastWarning, "its log says how")
}

func (w *watcher) found(out unsafe.Pointer) {
	first := w.api.callbackItem(out, "mip_solution")
	if first == nil {
		return
	}
	values := slices.Clone(unsafe.Slice(first, len(w.data.cost)))
	objective := 0.0
	for j, c := range w.data.cost {
		objective += c * values[j]
	}
	r := &w.soFar
	if r.Values == nil {
		r.FirstSolution = time.Since(w.began)
	}
	if r.Values == nil || objective < r.Objective {
		r.Values, r.Objective = values, objective
	}
	if w.keepPool {
		r.Pool = append(r.Pool, slices.Clone(values))
	}
}

func (w *watcher) mustStop(event int32, out unsafe.Pointer) bool {
	if event == eventMIPInterrupt && time.Since(w.boundRead) > 10*time.Millisecond {
		w.boundRead = time.Now()
		if bound := w.api.callbackItem(out, "mip_dual_bound"); bound != nil {
			w.soFar.Bound = *bound
		}
	}
	select {
	case <-w.stop:
		return true
	default:
		return false
	}
}

// finish adds what was delivered to r. Nothing is written to the log after it.
func (w *watcher) finish(r solver.Result) solver.Result {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.log = nil
	if r.Status == solver.Failed {
		r.Bound = w.soFar.Bound
	}
	if r.Values == nil && (r.Status == solver.Failed || r.Status == solver.Interrupted) {
		r.Values = w.soFar.Values
	}
	r.Pool = slices.Clone(w.soFar.Pool)
	r.Altered = w.soFar.Altered
	r.StartAccepted = w.soFar.StartAccepted
	r.FirstSolution = w.soFar.FirstSolution
	return r
}
