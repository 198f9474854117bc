package cli

import (
	"errors"
	"io"

	"github.com/greenfront/greenfront/internal/files/atomicfile"
)

// sideFiles are the logs of a run. They are written as it goes, and appear whole at its end.
type sideFiles struct {
	writers []*io.PipeWriter
	results []chan error
}

// open returns a writer to the file.
func (s *sideFiles) open(path string) io.Writer {
	r, w := io.Pipe()
	result := make(chan error, 1)
	go func() {
		err := atomicfile.Write(path, func(file io.Writer) error {
			_, err := io.Copy(file, r)
			return err
		})
		r.CloseWithError(err)
		result <- err
	}()
	s.writers, s.results = append(s.writers, w), append(s.results, result)
	return w
}

var errDiscarded = errors.New("discarded")

// close puts the files in place or, without keep, leaves any older ones as they are.
func (s *sideFiles) close(keep bool) (err error) {
	for i, w := range s.writers {
		cause := errDiscarded
		if keep {
			cause = nil
		}
		if failure := errors.Join(w.CloseWithError(cause), <-s.results[i]); keep {
			err = errors.Join(err, failure)
		}
	}
	return err
}
