package bench

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
)

// A timeRule is seconds × jobs^n × machines^m. The zero rule is no limit.
type timeRule struct {
	seconds, n, m float64
}

var ruleMarks = strings.NewReplacer(" ", "", "·", "*", "×", "*", "/", "*/")

// parseTimeRule reads a product such as n*m/2*50ms, or "none".
func parseTimeRule(text string) (timeRule, error) {
	if text == "" || text == "none" {
		return timeRule{}, nil
	}
	rule, times, valid := timeRule{seconds: 1}, 0.0, true
	for factor := range strings.SplitSeq(ruleMarks.Replace(text), "*") {
		power := 1.0
		if rest, divides := strings.CutPrefix(factor, "/"); divides {
			factor, power = rest, -1
		}
		number, notNumber := strconv.ParseFloat(factor, 64)
		duration, _ := time.ParseDuration(factor) // 0 if it is none
		switch {
		case factor == "n":
			rule.n += power
		case factor == "m":
			rule.m += power
		case notNumber == nil && number > 0:
			rule.seconds *= math.Pow(number, power)
		case duration > 0:
			rule.seconds *= math.Pow(duration.Seconds(), power)
			times += power
		default:
			valid = false
		}
	}
	if !valid || times != 1 || !(rule.seconds > 0) || math.IsInf(rule.seconds, 0) {
		return timeRule{}, fmt.Errorf(`time is %q, but must be "none" or `+
			`a product of n, m, numbers and one time with its unit, such as "n*m*5ms" or "30s"`, text)
	}
	return rule, nil
}

// limit is in whole milliseconds, from one up to about 30 years.
func (r timeRule) limit(jobs, machines int) time.Duration {
	if r.seconds == 0 {
		return 0
	}
	seconds := r.seconds * math.Pow(float64(jobs), r.n) * math.Pow(float64(machines), r.m)
	return time.Duration(min(max(math.Round(seconds*1e3), 1), 1e12)) * time.Millisecond
}
