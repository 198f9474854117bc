package lpreader

import (
	"math"
	"strings"

	"github.com/greenfront/greenfront/milp"
)

type lpParser struct {
	scanner
	builder
	bounded  map[int]bool
	binaries []int
}

func parseLP(text string) (*milp.Model, error) {
	p := lpParser{scanner: scanner{text: text}, bounded: map[int]bool{}}
	if t := p.peek(0); t.kind != section || t.text != "min" && t.text != "max" {
		if t.text == "/" || p.peek(1).kind == colon && strings.Contains(text, ";") {
			return nil, errorAt(t.line, "this is lp_solve's own LP format; convert it with: lp_solve -S3 FILE -wfmps NEW.mps")
		}
		return nil, errorAt(t.line, "found %s, but an LP file starts with Minimize or Maximize, and an MPS file with NAME or ROWS", t)
	}
	for {
		heading := p.next()
		switch {
		case heading.kind == endOfFile:
			return nil, errorAt(heading.line, "the file stops before the line End, so it may be cut short")
		case heading.text == "end":
			return p.end()
		}
		if err := p.section(heading); err != nil {
			return nil, err
		}
	}
}

func (p *lpParser) end() (*milp.Model, error) {
	if t := p.peek(0); t.kind != endOfFile {
		return nil, errorAt(t.line, "there is more after the line End")
	}
	for _, j := range p.binaries {
		v := &p.Vars[j]
		v.Lower, v.Upper = max(v.Lower, 0), min(v.Upper, 1)
	}
	p.Name = p.problem
	return p.finish()
}

func (p *lpParser) inSection() bool { return p.peek(0).kind != section && p.peek(0).kind != endOfFile }

func (p *lpParser) section(heading token) error {
	var err error
	if heading.text == "min" || heading.text == "max" {
		err = p.objective(heading.text == "max") // which may be empty
	}
	for err == nil && p.inSection() {
		switch heading.text {
		case "min", "max":
			if !p.atLabel() {
				return p.unexpected("+, - or the line Subject To")
			}
			err = p.objective(heading.text == "max")
		case "rows":
			err = p.row()
		case "bounds":
			err = p.bounds()
		case "integers", "binaries":
			err = p.integer(heading.text == "binaries")
		default:
			return &lineError{heading.line, unsupported(heading.text)}
		}
	}
	return err
}

// unexpected reports the next token, by the feature that it starts if any.
func (p *lpParser) unexpected(want string) error {
	t := p.peek(0)
	if t.kind == symbol {
		switch t.text {
		case "[", "^", "*":
			return &lineError{t.line, unsupported("quadratic terms")}
		case "->", "<->":
			return &lineError{t.line, unsupported("indicator constraints")}
		case "::":
			return &lineError{t.line, unsupported("SOS constraints")}
		}
	}
	return errorAt(t.line, "expected %s, found %s", want, t)
}

func (p *lpParser) atLabel() bool {
	return p.peek(1).kind == colon && (p.peek(0).kind == name || p.peek(0).kind == number)
}

func (p *lpParser) label() string {
	if !p.atLabel() {
		return ""
	}
	label := p.next().text
	p.next()
	return label
}

func (p *lpParser) objective(maximize bool) (err error) {
	line := p.peek(0).line
	o := milp.Objective{Name: p.label(), Maximize: maximize}
	for p.peek(0).kind == name && p.peek(1).kind == relation && p.peek(1).text == "=" {
		key := strings.ToLower(p.peek(0).text)
		if key != "priority" && key != "weight" && key != "abstol" && key != "reltol" {
			return p.unexpected("Priority, Weight, AbsTol or RelTol")
		}
		p.next()
		p.next()
		v, err := p.constant()
		if err != nil {
			return err
		}
		if key == "weight" && v < 0 {
			o.Maximize = !maximize
		}
	}
	if o.Terms, o.Constant, err = p.sum(); err != nil {
		return err
	}
	if err := p.addObjective(o); err != nil {
		return &lineError{line, err}
	}
	return nil
}

func (p *lpParser) signs() float64 {
	factor := 1.0
	for p.peek(0).kind == sign {
		if p.next().text == "-" {
			factor = -factor
		}
	}
	return factor
}

func (p *lpParser) atVariable() bool { return p.peek(0).kind == name && !p.atLabel() }

// sum reads terms for as long as signs join them.
func (p *lpParser) sum() (terms milp.Expr, constant float64, err error) {
	more := p.atVariable() || p.peek(0).kind == sign || p.peek(0).kind == number && !p.atLabel()
	for ; more; more = p.peek(0).kind == sign {
		coef := p.signs()
		if t := p.peek(0); t.kind == number {
			v, err := parseFinite(p.next().text)
			if err != nil {
				return nil, 0, &lineError{t.line, err}
			}
			coef *= v
			if p.peek(0).text == "*" {
				p.next()
			} else if !p.atVariable() {
				constant += coef
				continue
			}
		}
		if !p.atVariable() {
			return nil, 0, p.unexpected("a variable")
		}
		terms = append(terms, milp.Term{Var: p.variable(p.next().text), Coef: coef})
	}
	return terms, constant, nil
}

func isValue(t token) bool {
	return t.kind == number || t.kind == name && (strings.EqualFold(t.text, "inf") || strings.EqualFold(t.text, "infinity"))
}

// constant reads a signed number or infinity.
func (p *lpParser) constant() (float64, error) {
	factor := p.signs()
	if !isValue(p.peek(0)) {
		return 0, p.unexpected("a number")
	}
	t := p.next()
	v, err := parseNumber(t.text)
	if err != nil {
		return 0, &lineError{t.line, err}
	}
	return factor * v, nil
}

// afterConstant returns the token that follows, if a constant comes next.
func (p *lpParser) afterConstant() (token, bool) {
	at := 0
	if p.peek(0).kind == sign {
		at++
	}
	return p.peek(at + 1), isValue(p.peek(at))
}

// A limit is a relation to a number, with the number on the right.
type limit struct {
	relation string
	value    float64
}

func (l limit) apply(lower, upper *float64) {
	if l.relation == "<" || l.relation == "=" {
		*upper = l.value
	}
	if l.relation == ">" || l.relation == "=" {
		*lower = l.value
	}
}

var turned = map[string]string{"<": ">", ">": "<", "=": "="}

// leftLimit reads the "2 <=" of "2 <= x", if it is there.
func (p *lpParser) leftLimit() (limit, error) {
	if t, ok := p.afterConstant(); !ok || t.kind != relation {
		return limit{}, nil
	}
	v, err := p.constant()
	return limit{turned[p.next().text], v}, err
}

// rightLimit reads the "<= 5" of "x <= 5", which may be missing after a left limit.
func (p *lpParser) rightLimit(left limit) (limit, error) {
	t := p.peek(0)
	switch {
	case t.kind != relation && left.relation != "":
		return limit{}, nil
	case t.kind != relation:
		return limit{}, p.unexpected("+, -, <=, >= or =")
	case left.relation != "" && (left.relation == t.text || left.relation == "=" || t.text == "="):
		return limit{}, errorAt(t.line, "two relations in one line must both be <= or both be >=")
	}
	p.next()
	v, err := p.constant()
	return limit{t.text, v}, err
}

func (p *lpParser) row() error {
	r := milp.Row{Name: p.label(), Lower: math.Inf(-1), Upper: math.Inf(1)}
	left, err := p.leftLimit()
	if err != nil {
		return err
	}
	var constant float64
	if t, ok := p.afterConstant(); ok && t.first && left.relation != "" {
		constant, err = p.constant() // "0 >= 1": the next line is another row
	} else {
		r.Terms, constant, err = p.sum()
	}
	if err != nil {
		return err
	}
	right, err := p.rightLimit(left)
	if err != nil {
		return err
	}
	if !p.peek(0).first && !p.atLabel() {
		return p.unexpected("the end of the row (variables belong left of the relation)")
	}
	left.apply(&r.Lower, &r.Upper)
	right.apply(&r.Lower, &r.Upper)
	r.Lower, r.Upper = r.Lower-constant, r.Upper-constant
	p.Rows = append(p.Rows, r)
	return nil
}

func (p *lpParser) bounds() error {
	left, err := p.leftLimit()
	if err != nil {
		return err
	}
	if !p.atVariable() {
		return p.unexpected("a bound on one variable")
	}
	j := p.variable(p.next().text)
	if !p.bounded[j] {
		p.bounded[j], p.order = true, append(p.order, j)
	}
	v := &p.Vars[j]
	if left.relation == "" && strings.EqualFold(p.peek(0).text, "free") {
		p.next()
		v.Lower, v.Upper = math.Inf(-1), math.Inf(1)
		return nil
	}
	if left.relation == "" && p.peek(0).kind != relation {
		return p.unexpected("<=, >=, = or free")
	}
	right, err := p.rightLimit(left)
	left.apply(&v.Lower, &v.Upper)
	right.apply(&v.Lower, &v.Upper)
	return err
}

// integer refuses a list with commas, which would leave the intended
// variables continuous.
func (p *lpParser) integer(binary bool) error {
	if !p.atVariable() {
		return p.unexpected("a variable")
	}
	t := p.next()
	if _, known := p.index[t.text]; !known && strings.ContainsAny(t.text, ",;") && !strings.ContainsAny(t.text[len(t.text)-1:], ")]") {
		return errorAt(t.line, "there is no variable %s; separate names with spaces only", t)
	}
	j := p.variable(t.text)
	p.Vars[j].Integer = true
	if binary {
		p.binaries = append(p.binaries, j)
	}
	return nil
}
