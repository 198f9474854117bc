package cli

import (
	"fmt"
	"math"
	"sync"
	"time"

	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"

	"github.com/greenfront/greenfront"
)

const (
	// progressDelay spares a quick run the flicker of a bar.
	progressDelay = 300 * time.Millisecond
	progressTicks = 1000
)

// A progress shows a run's messages on standard error and, on a terminal, a bar.
type progress struct {
	*app
	quiet      bool
	stop, done chan struct{}

	mu   sync.Mutex
	last greenfront.Progress
	from time.Time // when last.Until was set
	bars *mpb.Progress
}

func (a *app) newProgress(quiet, withBar bool) *progress {
	p := &progress{app: a, quiet: quiet, stop: make(chan struct{}), done: make(chan struct{})}
	if quiet || !withBar || !writesToTerminal(a.stderr) {
		close(p.done)
	} else {
		go p.draw()
	}
	return p
}

func (p *progress) update(news greenfront.Progress) {
	p.mu.Lock()
	bars := p.bars
	if news.Message == "" {
		if !news.Until.Equal(p.last.Until) {
			p.from = time.Now()
		}
		p.last = news
	}
	p.mu.Unlock()
	switch {
	case news.Message == "" || p.quiet:
	case bars != nil:
		_, _ = bars.Write([]byte(news.Message + "\n")) // nothing to do if the terminal is gone
	default:
		p.warn("%s", news.Message)
	}
}

func (p *progress) state() (method string, done float64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if !p.last.Until.IsZero() {
		return p.last.Method, float64(time.Since(p.from)) / float64(max(1, p.last.Until.Sub(p.from)))
	}
	return p.last.Method, p.last.Done
}

// standing returns the best value, the bound and the gap, as far as they are known.
func (p *progress) standing() (text string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	best, bound := p.last.Best, p.last.Bound
	if best != nil {
		text += fmt.Sprintf("  best %.7g", *best)
	}
	if bound != nil {
		text += fmt.Sprintf("  bound %.7g", *bound)
	}
	if best != nil && bound != nil && *best != 0 {
		text += fmt.Sprintf("  gap %.1f%%", 100*(*best-*bound)/math.Abs(*best))
	}
	return text
}

func (p *progress) draw() {
	defer close(p.done)
	began := time.Now()
	select {
	case <-p.stop:
		return
	case <-time.After(progressDelay):
	}
	bars := mpb.New(mpb.WithOutput(p.stderr), mpb.WithWidth(20))
	bar := bars.AddBar(progressTicks,
		mpb.PrependDecorators(decor.Any(func(decor.Statistics) string { method, _ := p.state(); return method + " " })),
		mpb.AppendDecorators(decor.Percentage(),
			decor.Any(func(decor.Statistics) string { return "  " + time.Since(began).Round(time.Second).String() }),
			decor.Any(func(decor.Statistics) string { return p.standing() })))
	p.mu.Lock()
	p.bars = bars
	p.mu.Unlock()
	for {
		_, done := p.state()
		bar.SetCurrent(min(progressTicks-1, int64(done*progressTicks)))
		select {
		case <-p.stop:
			bar.Abort(true)
			bars.Wait()
			return
		case <-time.After(100 * time.Millisecond):
		}
	}
}

func (p *progress) close() {
	close(p.stop)
	<-p.done
}
