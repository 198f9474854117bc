// Package search is the tuned heuristic: ruin and recreate under simulated
// annealing, with the exact engine's pieces for orders, modes and the split of
// a few machines. It has no parameters, and does not depend on the scale of
// the numbers.
//
// # One step
//
// A schedule is a sequence of jobs for each machine. Modes are chosen later.
//
//	threshold ← cost + temperature · (a draw from the exponential distribution)
//	ruin:     remove a few strings of jobs, from machines that suit each other's jobs
//	recreate: insert each removed job, in random order, where it costs least
//	if the cost reaches the threshold on the way, undo the step
//
// This is the Metropolis rule with its random number drawn first: a rise of Δ
// stays below the threshold with probability exp(−Δ/temperature). So a step can
// be given up early, and an insertion need not look at a machine where the job's
// processing alone costs too much. Both cuts take it that inserting a job never
// lowers the cost, which is so if setups obey the triangle inequality. Where they
// do not, a good step may be missed, but no result is wrong: the cost only guides
// the search, and each schedule that leaves it is evaluated again, exactly.
//
// # The cost
//
// Under a cap on the makespan, a schedule costs the sum over its machines of
//
//	weight · load + penalty · max(0, load − cap) + energy.
//
// For the makespan, there is no energy term, and jobs run in the fastest mode:
//
//	repeat:
//		take a batch of steps; whenever one beats the best makespan,
//			keep the schedule, and put the cap just below it
//		reheat if nothing has moved for long
//		raise the weights of the machines that are past the cap
//
// For the energy, the cap is fixed. A machine's energy is the least with which it
// meets the cap if modes may be mixed freely, which bounds that of real modes:
//
//	repeat:
//		take a batch of steps; whenever one is within the cap, and its energy
//			is below the best known there, add its mode frontier to the front
//		lower the penalty if the batch was ever within the cap, and else raise it
//
// The mode frontier of a schedule is the nondominated points among its choices of
// real modes. Package internal/frontier builds it from those of the machines.
//
// # A run
//
// A run is a series of phases, which share one budget and add to one front.
// [Solve] chooses them by its goal, and [Front] is:
//
//	minimise the makespan
//	minimise the makespan among the schedules of least energy
//	four times, each cooler than the last:
//		for caps from one end of the front to the other:
//			minimise the energy, from the best schedule known within the cap
//
// Where machines have few jobs each, a makespan phase ends with the exact engine
// splitting the jobs of a few machines anew. Only this can prove an optimum, and
// only if it comes to take all the machines.
//
// Threads anneal on their own, and exchange schedules at fixed points and in a
// fixed order. So with iterations, the result does not depend on how they are interleaved.
//
// # The partner
//
// A makespan needs every machine within the cap at once, which annealing meets only by
// luck. So in a run that has only a time limit, the annealers pool each machine sequence
// that is below the best makespan, and one thread is their partner:
//
//	if the makespan is the goal, bound it by column generation, and weight
//		each machine's time by its price there
//	repeat:
//		look for a set partitioning of the jobs among the latest sequences
//		if there is one, the annealers go on from it
//		if that took too long, take fewer sequences next time, and cool the annealers
//		if there is none, take more; with none left, heat the annealers, and
//			take the sequences of the column generation too
//
// On a single thread, the set partitioning takes turns with the annealer.
//
// # References
//
//   - Kirkpatrick, Gelatt and Vecchi (1983), Optimization by simulated annealing,
//     Science 220.
//   - Schrimpf, Schneider, Stamm-Wilbrandt and Dueck (2000), Record breaking
//     optimization results using the ruin and recreate principle, Journal of
//     Computational Physics 159.
//   - Christiaens and Vanden Berghe (2020), Slack induction by string removals for
//     vehicle routing problems, Transportation Science 54, for strings and blinks.
package search
