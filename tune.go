package greenfront

import "os"

func tuneB(name string, value bool) bool {
	if v := os.Getenv("T_" + name); v != "" {
		return v == "1"
	}
	return value
}
