package problem

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"math"
)

// Fingerprint returns the SHA-256, in hexadecimal, of the numbers that decide
// a schedule's value. Names, the file's layout, setup diagonals and whether a
// default is spelled out do not change it. Result files store it, so it must
// stay the same in every release.
func (in *Instance) Fingerprint() string {
	hash := sha256.New()
	var buf []byte
	put := func(v float64) {
		// Small whole numbers take one byte, and 255 announces any other.
		if v < 255 && v == math.Trunc(v) {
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
	return hex.EncodeToString(hash.Sum(nil))
}
