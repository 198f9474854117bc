package textio

import (
	"compress/gzip"
	"io"
	"slices"
)

// Pack returns a gzip writer whose output [Unpack] always accepts. Text that
// shrinks too well goes on in a second gzip member, which is packed loosely.
func Pack(w io.Writer) io.WriteCloser {
	p := &packer{packed: tally{w: w}}
	p.Writer = gzip.NewWriter(&p.packed)
	return p
}

type packer struct {
	*gzip.Writer
	packed   tally
	unpacked int64
	loose    bool
}

func (p *packer) Write(b []byte) (n int, err error) {
	for chunk := range slices.Chunk(b, bufferSize) {
		p.unpacked += int64(len(chunk))
		if !p.loose && p.unpacked > MaxUnpacked(p.packed.n)-freeBytes/2 {
			if err := p.Close(); err != nil {
				return n, err
			}
			// Huffman codes alone shrink text at most eight times.
			p.Writer, _ = gzip.NewWriterLevel(&p.packed, gzip.HuffmanOnly) // the level is valid
			p.loose = true
		}
		if _, err := p.Writer.Write(chunk); err != nil {
			return n, err
		}
		n += len(chunk)
	}
	return n, nil
}

type tally struct {
	w io.Writer
	n int64
}

func (t *tally) Write(b []byte) (int, error) {
	n, err := t.w.Write(b)
	t.n += int64(n)
	return n, err
}
