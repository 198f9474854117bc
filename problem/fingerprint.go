package problem

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"math"
	"slices"
)

// Fingerprint returns the SHA-256, in hexadecimal, of the numbers that decide
// a schedule's value. Names, dates, the file's layout, setup diagonals and whether a
// default is spelled out do not change it. Result files store it, so it must
// stay the same in every release.
func (in *Instance) Fingerprint() string {
	hash := sha256.New()
	var buf []byte
	put := func(v float64) {
		// Small whole numbers take one byte, and 255 announces any other.
		if 0 <= v && v < 255 && v == math.Trunc(v) {
			buf = append(buf, byte(v))
		} else {
			buf = binary.BigEndian.AppendUint64(append(buf, 255), math.Float64bits(v))
		}
	}
	d := &in.data
	for _, size := range []int{in.n, in.m, in.o, len(d.Power)} {
		put(float64(size))
	}
	for l := range in.o {
		put(in.Mode(l).Speed)
		put(in.Mode(l).Power)
	}
	for _, v := range d.Power {
		put(v)
	}
	for i := range in.m {
		for j := range in.n {
			put(d.Processing[i][j])
			for k := range in.n {
				switch {
				case j == k && len(d.InitialSetup) > 0:
					put(d.InitialSetup[i][k])
				case j != k && len(d.Setup) > 0:
					put(d.Setup[i].At(j, k))
				default:
					put(0)
				}
			}
			hash.Write(buf)
			buf = buf[:0]
		}
	}
	if in.HasClock() {
		in.eachClockNumber(put)
		hash.Write(buf)
	}
	return hex.EncodeToString(hash.Sum(nil))
}

// eachClockNumber gives the numbers of the clock, each list after its length.
func (in *Instance) eachClockNumber(put func(float64)) {
	d := &in.data
	list := func(values ...float64) {
		put(float64(len(values)))
		for _, v := range values {
			put(v)
		}
	}
	byJob := func(values []float64, usual float64) {
		if len(values) == 0 {
			values = slices.Repeat([]float64{usual}, in.n)
		}
		list(values...)
	}
	list(in.time.Float(in.Step()), in.time.Float(in.Horizon()))
	byJob(d.Release, 0)
	byJob(d.Deadline, Never())
	byJob(d.Due, Never())
	byJob(d.Weight, 1)
	for i := range in.m {
		var edges []float64
		for _, b := range in.Breaks(i) {
			edges = append(edges, in.time.Float(b.From), in.time.Float(b.To))
		}
		list(edges...)
	}
	pausable := 0.0
	if d.Pausable {
		pausable = 1
	}
	put(pausable)
	for _, p := range []*Profile{d.Price, d.Carbon} {
		p = cmp.Or(p, &Profile{})
		list(p.Repeat)
		list(p.From...)
		list(p.Value...)
	}
}
