package compatibility

import (
	"os"
	"path/filepath"
	"testing"
)

func TestReleasedFilesOpen(t *testing.T) {
	t.Parallel()
	eachRelease(t, func(t *testing.T, dir string) {
		samples := filepath.Join(dir, "samples")
		if *record != "" {
			written, _ := writeFiles(t)
			must(t, os.RemoveAll(samples))
			must(t, os.CopyFS(samples, os.DirFS(written)))
		}
		runScript(t, filepath.Join(dir, "open.txtar"), map[string]string{"SAMPLES": samples})
	})
}

// writeFiles has the command write every kind of file. It returns a folder of
// those that a later release must open, and one of those that programs read.
func writeFiles(t *testing.T) (samples, outputs string) {
	t.Helper()
	samples, outputs = t.TempDir(), t.TempDir()
	runScript(t, "testdata/write.txtar", map[string]string{"SAMPLES": samples, "OUTPUTS": outputs})
	return samples, outputs
}
