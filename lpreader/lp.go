package lpreader

import (
	"cmp"
	"errors"
	"math"
	"strings"

	"github.com/greenfront/greenfront/milp"
)

type lpParser struct {
	scanner
	builder
	binaries []int
	mentions []mention // of each variable
}

// A mention says where a variable appears.
type mention struct {
	line    int // the first
	sum     int // the last objective or row that has it, from 1
	bounded bool
}

func parseLP(text string) (*builder, error) {
	p := &lpParser{}
	p.scanner = scanner{whole: text, text: text, dialect: dialectOf(text), isVariable: p.has}
	if t := p.peek(0); t.kind != section || !isObjective(t.text) {
		if strings.HasPrefix(t.text, "/") || p.peek(1).kind == colon && strings.Contains(text, ";") {
			return nil, errorAt(t.line, "this is lp_solve's own LP format; "+
				"convert it with: lp_solve -S3 FILE -wfmps NEW.mps")
		}
		return nil, errorAt(t.line, "found %s, but an LP file starts with Minimize or Maximize, "+
			"and an MPS file with NAME or ROWS", t)
	}
	err := p.sections()
	if syntax, ok := errors.AsType[*lineError](err); ok {
		err = p.explain(syntax)
	}
	if err := cmp.Or(p.err, err); err != nil {
		return nil, err
	}
	return &p.builder, p.end()
}

func (p *lpParser) sections() error {
	for {
		heading := p.next()
		switch {
		case heading.kind == endOfFile:
			return errorAt(heading.line, "the file stops before the line End, so it may be cut short")
		case heading.text == "end":
			return nil
		}
		if err := p.section(heading); err != nil {
			return err
		}
	}
}

func (p *lpParser) end() error {
	if t := p.peek(0); t.kind != endOfFile {
		return errorAt(t.line, "there is more after the line End")
	}
	for _, j := range p.binaries {
		v := &p.Vars[j]
		v.Lower, v.Upper = max(v.Lower, 0), min(v.Upper, 1)
	}
	p.Name = p.problem
	p.Objectives[0].Constant += p.offset
	p.warnOfVariables()
	return p.checkCompounds()
}

// mention takes the next token as a variable, and returns its index.
func (p *lpParser) mention() int {
	t := p.next()
	j := p.variable(t.text)
	if j == len(p.mentions) {
		p.mentions = append(p.mentions, mention{line: t.line})
	}
	return j
}

func (p *lpParser) inSection() bool { return p.peek(0).kind != section && p.peek(0).kind != endOfFile }

func (p *lpParser) section(heading token) error {
	var err error
	if isObjective(heading.text) {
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
	o := milp.Objective{Name: p.label(), Maximize: maximize}
	for p.peek(0).kind == name && p.peek(1).kind == relation && p.peek(1).text == "=" {
		key := strings.ToLower(p.peek(0).text)
		if !isAttribute(key) {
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
	o.Terms, o.Constant, err = p.sum(false)
	if err != nil {
		return err
	}
	p.Objectives = append(p.Objectives, o)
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
func (p *lpParser) sum(inRow bool) (terms milp.Expr, constant float64, err error) {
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
				if p.dialect.verbatim && p.peek(0).kind == number && !p.peek(0).first {
					return nil, 0, p.numberAsName(p.peek(0))
				}
				if p.dialect.noConstants && inRow {
					return nil, 0, p.numberAsName(t)
				}
				constant += coef
				continue
			}
		}
		if !p.atVariable() {
			return nil, 0, p.unexpected("a variable")
		}
		j, err := p.term()
		if err != nil {
			return nil, 0, err
		}
		terms = append(terms, milp.Term{Var: j, Coef: coef})
	}
	return terms, constant, nil
}

// term takes the variable of a term. Gurobi adds up the terms of one variable,
// so a name that it repeats in a sum belongs to two.
func (p *lpParser) term() (int, error) {
	t := p.peek(0)
	j := p.mention()
	sum := len(p.Objectives) + len(p.Rows) + 1
	if p.dialect == gurobi && p.mentions[j].sum == sum {
		return 0, errorAt(t.line, "%s is twice in one sum, so Gurobi had two variables of that name; %s",
			t, "rename one, or write the model as MPS")
	}
	p.mentions[j].sum = sum
	return j, nil
}

func (p *lpParser) numberAsName(t token) error {
	return errorAt(t.line, "%s is a number, but stands where %s writes a variable; put a constant on the right, and %s",
		t, p.dialect.writer, renameOrMPS)
}

func isValue(t token) bool {
	return t.kind == number ||
		t.kind == name && (strings.EqualFold(t.text, "inf") || strings.EqualFold(t.text, "infinity"))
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

// afterConstant returns the place of the token that follows, if a constant is
// at the given place ahead.
func (p *lpParser) afterConstant(at int) (int, bool) {
	if p.peek(at).kind == sign {
		at++
	}
	return at + 1, isValue(p.peek(at))
}

// endsInConstant reports whether only a constant is left of the line, from the
// given place ahead.
func (p *lpParser) endsInConstant(at int) bool {
	after, ok := p.afterConstant(at)
	return ok && p.peek(after).first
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
	at, ok := p.afterConstant(0)
	if !ok || p.peek(at).kind != relation {
		return limit{}, nil
	}
	// In "inf <= 5" a variable has that name, but not in "-inf <= inf".
	if p.peek(at-1).kind == name && p.endsInConstant(at+1) && p.peek(at+1).kind != name {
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
	start := p.peek(0)
	left, err := p.leftLimit()
	if err != nil {
		return err
	}
	var constant float64
	if left.relation != "" && p.endsInConstant(0) {
		if p.dialect.noConstants {
			return p.numberAsName(start)
		}
		constant, err = p.constant() // "0 >= 1": the next line is another row
	} else {
		r.Terms, constant, err = p.sum(true)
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
	j := p.mention()
	if !p.mentions[j].bounded {
		p.mentions[j].bounded = true
		p.order = append(p.order, j)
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
	t := p.peek(0)
	joined := strings.ContainsAny(t.text, ",;") && !strings.ContainsAny(t.text[len(t.text)-1:], ")]")
	if joined && !p.has(t.text) && p.dialect.writer == "" {
		return errorAt(t.line, "there is no variable %s; separate names with spaces only", t)
	}
	j := p.mention()
	p.Vars[j].Integer = true
	if binary {
		p.binaries = append(p.binaries, j)
	}
	return nil
}
