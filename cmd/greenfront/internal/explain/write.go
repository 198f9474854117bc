package explain

import (
	"fmt"
	"strings"

	"github.com/greenfront/greenfront/internal/files/table"
	"github.com/greenfront/greenfront/internal/files/textio"
	"github.com/greenfront/greenfront/model"
	"github.com/greenfront/greenfront/problem"
)

const indices = "i is a machine, j, k and h are jobs, and l is a mode. Job 0 is a dummy that opens each machine."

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
	case e.Minimize == problem.Makespan:
		return "Cmax", `C_{\max}`
	case e.Minimize == problem.Energy && e.Settings.Formulation == model.Thesis:
		return "TEC", `\mathit{TEC}`
	}
	return e.Minimize.String(), `\mathit{` + e.Minimize.String() + `}`
}

// energy defines the compact formulation's energy, which is no variable or row.
func (e *Explanation) energy() (text, latex string) {
	if e.Settings.Formulation != model.Compact || e.Minimize != problem.Energy && !e.Settings.MaxEnergy.IsSet() {
		return "", ""
	}
	return "energy = sum(i,k,l) e[i,k,l] * y[i,k,l]", `\mathit{energy} = \sum_i \sum_k \sum_l e_{ikl}\, y_{ikl}`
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
	fmt.Fprintf(&b, "%s\n%s\n\nMinimise %s\n", e.title(), indices, objective)
	if energy, _ := e.energy(); energy != "" {
		fmt.Fprintf(&b, "  where %s\n", energy)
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
		table.LaTeXText(e.title()), indices, objective)
	if _, energy := e.energy(); energy != "" {
		fmt.Fprintf(&b, "where\n\\[ %s \\]\n", energy)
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
