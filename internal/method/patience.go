package method

import (
	"context"
	"math"
	"sync/atomic"
	"time"
)

// A watch ends a context once the work under it is out of time, or is so far behind
// that it would take twice its time.
type watch struct {
	ctx  context.Context
	stop context.CancelFunc
	tell func(done float64)
	done atomic.Uint64 // a float64's bits
}

// watchProgress first judges the work after the grace, and passes its progress on to tell.
// Call stop when the work is over.
func watchProgress(ctx context.Context, grace, patience time.Duration, tell func(done float64)) *watch {
	w := &watch{tell: tell}
	w.ctx, w.stop = context.WithTimeout(ctx, patience)
	began := time.Now()
	go func() {
		for due := grace; time.Since(began) < due; {
			select {
			case <-w.ctx.Done():
				return
			case <-time.After(time.Until(began.Add(due))):
			}
			due = time.Duration(2 * float64(patience) * math.Float64frombits(w.done.Load()))
		}
		w.stop()
	}()
	return w
}

func (w *watch) advance(done float64) {
	w.done.Store(math.Float64bits(done))
	w.tell(done)
}
