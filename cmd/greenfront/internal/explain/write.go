package explain

import (
	"fmt"
	"strings"

	"github.com/greenfront/greenfront/internal/files/table"
	"github.com/greenfront/greenfront/internal/files/textio"
	"github.com/greenfront/greenfront/model"
	"github.com/greenfront/greenfront/problem"
)

// indices says what the letters of the equations stand for.
func (e *Explanation) indices() string {
	const sequences = "i is a machine, j, k and h are jobs, and l is a mode. Job 0 is a dummy that opens each machine."
	step := number(e.Instance.TimeScale().Float(e.Instance.Step()))
	switch e.Settings.Formulation {
	case model.TimeIndexed:
		return "i is a class of alike machines, j and k are classes of alike jobs, l is a mode, and t and u are " +
			"steps of h = " + step + " min. Job 0 is a dummy that opens each machine."
	case model.StartTime:
		return "i is a machine, j and k are jobs, l is a mode and w a window of starts. A step is h = " + step +
			" min. Job 0 is a dummy that opens each machine."
	}
	return sequences
}

func (e *Explanation) title() string {
	in, name := e.Instance, ""
	if in.Name() != "" {
		name = " of " + textio.Printable(in.Name())
	}
	return fmt.Sprintf("The %s formulation%s (jobs: %d, machines: %d, modes: %d)",
		e.Settings.Formulation, name, in.Jobs(), in.Machines(), in.Modes())
}

// objective returns what is minimised, as text and as LaTeX.
func (e *Explanation) objective() (text, latex string) {
	switch {
	case e.Goal.Minimize == problem.Makespan:
		return "Cmax", `C_{\max}`
	case e.Goal.Minimize == problem.Energy && e.Settings.Formulation == model.Thesis:
		return "TEC", `\mathit{TEC}`
	}
	return e.Goal.Minimize.String(), `\mathit{` + e.Goal.Minimize.String() + `}`
}

// definitions states each objective that is minimised or capped, and is no variable.
func (e *Explanation) definitions() (texts, latex []string) {
	for _, o := range problem.Objectives() {
		if o == problem.Makespan || o != e.Goal.Minimize && !e.Goal.Cap(o).IsSet() {
			continue
		}
		letter := map[problem.Objective]string{
			problem.Energy: "e", problem.Tardiness: "T", problem.Cost: "c", problem.Carbon: "g",
		}[o]
		var text, math string
		switch e.Settings.Formulation {
		case model.Compact:
			text, math = "sum(i,k,l) #[i,k,l] * y[i,k,l]", `\sum_i \sum_k \sum_l #_{ikl}\, y_{ikl}`
		case model.TimeIndexed:
			text, math = "sum(i,k,l,t) #[i,k,l,t] * run[i,k,l,t]", `\sum_{i,k,l,t} #_{iklt}\, \mathit{run}_{iklt}`
		case model.StartTime:
			text = "sum(i,k,l,w) (#[i,k,l,w] * z[i,k,l,w] + #'[i,k,l,w] * delay[i,k,l,w])"
			math = `\sum_{i,k,l,w} (#_{iklw}\, z_{iklw} + #'_{iklw}\, \mathit{delay}_{iklw})`
		default:
			continue
		}
		texts = append(texts, o.String()+" = "+strings.ReplaceAll(text, "#", letter))
		latex = append(latex, `\mathit{`+o.String()+`} = `+strings.ReplaceAll(math, "#", letter))
	}
	return texts, latex
}

// list writes the variables and then the rows, each under a heading.
func (e *Explanation) list(b *strings.Builder, heading string, entry func(model.Family) string) {
	for _, kind := range []string{"Variables", "Rows"} {
		fmt.Fprintf(b, heading, kind)
		for _, f := range e.Families {
			if f.IsVariable == (kind == "Variables") {
				b.WriteString(entry(f))
			}
		}
	}
}

// Text returns the explanation for a terminal.
func (e *Explanation) Text() string {
	var b strings.Builder
	objective, _ := e.objective()
	fmt.Fprintf(&b, "%s\n%s\n\nMinimise %s\n", e.title(), e.indices(), objective)
	definitions, _ := e.definitions()
	for _, definition := range definitions {
		fmt.Fprintf(&b, "  where %s\n", definition)
	}
	e.list(&b, "\n%s\n", func(f model.Family) string {
		return fmt.Sprintf("  %s (%d): %s\n      %s\n", f.Name, f.Count, f.Meaning, f.Text)
	})
	b.WriteString("\n")
	for _, fact := range e.facts() {
		fmt.Fprintf(&b, "%-11s %s\n", fact[0], fact[1])
	}
	return b.String()
}

// LaTeX returns the explanation for \input in a document that uses amsmath.
func (e *Explanation) LaTeX() string {
	var b strings.Builder
	_, objective := e.objective()
	fmt.Fprintf(&b, "%% Needs \\usepackage{amsmath}.\n\\subsection*{%s}\n"+
		"%s $M$ is the set of machines and $N$ that of jobs.\n\\[ \\min\\ %s \\]\n",
		table.LaTeXText(e.title()), e.indices(), objective)
	_, definitions := e.definitions()
	for _, definition := range definitions {
		fmt.Fprintf(&b, "where\n\\[ %s \\]\n", definition)
	}
	e.list(&b, "\n\\subsubsection*{%s}\n", func(f model.Family) string {
		return fmt.Sprintf("\\texttt{%s} (%d): %s\n\\begin{equation}\n  %s\n\\end{equation}\n",
			table.LaTeXText(f.Name), f.Count, table.LaTeXText(f.Meaning), f.LaTeX)
	})
	b.WriteString("\n\\begin{description}\n")
	for _, fact := range e.facts() {
		fmt.Fprintf(&b, "\\item[%s] %s\n", fact[0], table.LaTeXText(fact[1]))
	}
	return b.String() + "\\end{description}\n"
}
