// Package exact finds complete fronts and single optima without a solver.
//
// The output is the same at any number of threads.
//
// # The problem as set partitioning
//
// Setups depend only on a machine's order, and energy only on machines and
// modes. So once the jobs are partitioned into a set for each machine, the rest
// is easy: each machine takes its order of least setups, and its modes come from
// its mode frontier, the nondominated pairs of time and energy of its set. What
// is hard is the partition. A column is one set on one machine.
//
// The engine keeps a front of the best points known. A new point is one that is
// within the caps and that this front does not cover. With a makespan of T, its
// energy is at most
//
//	U(T) = min(energy cap, least energy of a known point of makespan ≤ T, less one tick).
//
// Every rule below discards only what cannot give a new point. The front only
// improves, so what is discarded once stays discarded.
//
// # The algorithm
//
// [Front] is the ε-constraint method, with a whole window of makespan caps
// settled at once (front.go):
//
//	front ← the known schedules, and a greedy one for each end
//	for each machine:
//		tabulate the least setups of every admissible set,          rule 1
//			unless there are too many: it is then priced on demand  rule 8
//	find the least makespan, by bisection
//	cut the makespans from there to that of the least energy into windows
//	for each window, in parallel:
//		search(window)
//
// [Solve] searches windows of a single cap instead (optimize.go). Both rest on
// search (window.go):
//
//	choose a Lagrange multiplier λᵢ for each machine's time, and πⱼ for each job
//	cutoff ← the most that a partition with a new point can cost    rule 2
//	while the Lagrangian bound ≤ cutoff, and costs up to the cutoff are not all searched:
//		target ← the cutoff, or less if that would take too many columns
//		list the columns that fit in a partition of cost ≤ target   rules 3, 4
//		improve π by subgradient steps, and drop more columns       rule 3
//		for each partition into those columns of cost ≤ target:     rules 5, 6
//			if it may give a new point:                             rule 7
//				expand it into its mode frontiers, in integers
//				add its new points to the front, and lower the cutoff
//		if too many were expanded in vain, go cap by cap instead    rule 9
//
// [Screen] stops before the enumeration, and reports which columns are left.
//
// # Why the pruning is valid
//
// Rule 1, admissible sets (admissible.go). A schedule that gives machine i the
// set S has a makespan of at least t(S), the sum of its jobs' fastest durations
// and cheapest incoming setups, less an allowance for the first job. Its energy
// is at least e(S), with the jobs of S at their least energy on i and all others
// at their least anywhere. S is admissible if t(S) is within the makespan cap and
// e(S) ≤ U(t(S)). Both t and e rise with S, and U falls with T, so every subset
// of an admissible set is admissible. The dynamic program of Held and Karp [1]
// can therefore run on those sets alone (heldkarp.go).
//
// Rule 2, the cutoff (lagrangian.go). Let Eᵢ(S, t) be the least energy in which
// machine i runs S within time t, setups included, if it may change mode within
// a job. That is the linear relaxation of a multiple-choice knapsack, which the
// lower convex hull of the modes solves [2]. In the window from L to H, with
// λᵢ ≥ 0, a column costs
//
//	cᵢ(S) = min over L ≤ t ≤ H of Eᵢ(S, t) + λᵢ·(t − L).
//
// Take a schedule of energy E that ends by a cap T of the window. Putting t = T
// on every machine gives Σ cᵢ(Sᵢ) ≤ E + (T − L)·Σ λᵢ. So the partition of a new
// point costs at most
//
//	cutoff = max over L ≤ T ≤ H of U(T) + (T − L)·Σ λᵢ.
//
// If only the makespan matters, the same holds with all energies and U at 0.
//
// Rule 3, reduced costs (lagrangian.go, subgradient.go). Relax the constraint
// that each job is in exactly one column [3]. A column's reduced cost is
// rᵢ(S) = cᵢ(S) − π(S), where π(S) sums πⱼ over S. Let rᵢ* be the least on
// machine i. A partition holds each job once, so for any π it costs exactly
//
//	bound + Σ (rᵢ(Sᵢ) − rᵢ*),  where bound = Σ πⱼ + Σ rᵢ*.
//
// No term of the sum is negative. So a partition of cost ≤ target has only
// columns with rᵢ(S) − rᵢ* ≤ target − bound. Listing those and solving the set
// partitioning over them is the scheme of Baldacci, Christofides and Mingozzi [4].
//
// Rule 4, completion bounds (columns.go). Dropping the limits on t in cᵢ leaves a
// lower bound that is a sum over jobs,
//
//	rᵢ(S) ≥ Σ over j in S of (pᵢⱼ·ρᵢ − πⱼ) + λᵢ·(setups of S − L),
//
// where pᵢⱼ is the processing time, and ρᵢ the least of energy + λᵢ·time for a unit
// of it in any mode. A table is a tree of growing sets. A subtree is skipped if
// this bound fails rule 3 even with the subtree's least setups and every negative
// term still to come, or if no set in it can end by H in the fastest mode.
//
// Rule 5, propagation (partition.go). The enumeration branches on a job's machine.
// At each node a job that only one machine can still take must go there, and a
// job in all of one machine's candidate columns can go nowhere else. Rule 3 then
// applies again, with each rᵢ* taken over the candidates that are left. A node
// that has taken long fits π to its other children.
//
// Rule 6, symmetry (partition.go). If two machines are identical and no branch has
// given either a job, swapping their sets keeps every decision so far and every
// point. So the next job is tried only on the first of them.
//
// Rule 7, the relaxed front of a partition (expand.go). Σ Eᵢ(Sᵢ, T) is a lower
// bound on the partition's energy at the cap T. If it is above U(T) at every cap
// of the window, the partition has no new point.
//
// Rule 8, pricing on demand (ondemand.go). For any μ ≥ 0, cᵢ lies above its tangent:
//
//	rᵢ(S) ≥ Σ over j in S of (pᵢⱼ·ρᵢ(μ) − πⱼ) + μ·(setups of S) + min over t = L, H of (λᵢ − μ)·t − λᵢ·L.
//
// An order of S, with a loop of cost 0 at every other job, gives each job one successor and
// one predecessor. So an assignment problem bounds the right side, for all the sets that
// have some jobs and lack some others. A branch and bound on that lists the sets within
// rule 3, and only those get their best order (tour.go, families.go). The columns of a window
// are kept for its halves (kept.go), and its first λ and π come from the same relaxation (ascent.go).
//
// Rule 9, whole modes (capbycap.go). Under a single cap T, a column can cost its least
// energy within T in whole modes, which its mode frontier gives. Rules 3 to 6 hold for that
// cost too. If the best point within T ends at T′, no cap from T′ to T has another.
//
// The bounds are in floating point, and each gives away a margin for round-off.
// Points are computed in integers, and every schedule that is returned has been
// evaluated again by [problem.Instance.Evaluate].
//
// # References
//
//	[1] M. Held and R. M. Karp, "A dynamic programming approach to sequencing
//	    problems", Journal of the SIAM 10, 1962.
//	[2] P. Sinha and A. A. Zoltners, "The multiple-choice knapsack problem",
//	    Operations Research 27, 1979.
//	[3] M. L. Fisher, "The Lagrangian relaxation method for solving integer
//	    programming problems", Management Science 27, 1981.
//	[4] R. Baldacci, N. Christofides and A. Mingozzi, "An exact algorithm for the
//	    vehicle routing problem based on the set partitioning formulation with
//	    additional cuts", Mathematical Programming 115, 2008.
//	[5] R. Jonker and A. Volgenant, "A shortest augmenting path algorithm for dense
//	    and sparse linear assignment problems", Computing 38, 1987.
//	[6] G. Carpaneto and P. Toth, "Some new branching and bounding criteria for the
//	    asymmetric travelling salesman problem", Management Science 26, 1980.
//	[7] K. G. Murty, "An algorithm for ranking all the assignments in order of
//	    increasing cost", Operations Research 16, 1968.
//	[8] H. N. Psaraftis, "A dynamic programming approach for sequencing groups of
//	    identical jobs", Operations Research 28, 1980.
package exact
