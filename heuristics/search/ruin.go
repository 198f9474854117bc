package search

const (
	// A ruin removes up to maxStrings strings of up to maxLength consecutive jobs.
	maxStrings, maxLength = 4, 3
	// nearMachines is how many of a job's best machines count as suiting it.
	nearMachines = 4
)

// ruin removes a few strings of jobs. The first is from any machine. Each next one
// is from a machine that suits a job already removed, which makes room for it there.
func (k *kernel) ruin() {
	machine := k.anyBusyMachine()
	strings := 1 + k.random.Below(maxStrings)
	for i := range strings {
		if i > 0 {
			machine = k.machineNear(k.removed[k.random.Below(len(k.removed))])
		}
		if jobs := k.sequences[machine].jobs(); jobs > 0 {
			length := 1 + k.random.Below(min(jobs, maxLength))
			from := k.random.Below(jobs - length + 1)
			k.removeString(machine, from, length)
		}
	}
}

// anyBusyMachine draws a machine that runs a job.
func (k *kernel) anyBusyMachine() int32 {
	for {
		machine := k.random.Below(len(k.sequences))
		if k.sequences[machine].jobs() > 0 {
			return int32(machine)
		}
	}
}

// machineNear draws one of the machines on which a job costs least.
func (k *kernel) machineNear(job int32) int32 {
	first := k.objective.first[job:]
	choices := min(int(first[1]-first[0]), nearMachines)
	return k.placements[int(first[0])+k.random.Below(choices)].machine
}

// removeString takes consecutive jobs out of a sequence, and closes the gap.
func (k *kernel) removeString(machine int32, from, length int) {
	seq := k.edit(machine)
	work := 0.0
	setupChange := -seq.slots[from+length].setup
	for _, s := range seq.slots[from : from+length] {
		work += k.placements[s.placement].work
		setupChange -= s.setup
		k.removed = append(k.removed, s.job)
	}
	seq.slots = append(seq.slots[:from], seq.slots[from+length:]...)
	setupChange += k.relink(seq, from)

	// The arc across the gap was not chosen, and is often long.
	draw := uint8(k.random.Next())
	if int(draw) < or3optChance(seq.jobs()) {
		setupChange -= k.or3opt(seq, from)
	}
	k.addLoad(seq, -work, k.setupUnit*float64(setupChange))
}

// relink sets and returns the setup before a slot whose predecessor has changed.
func (k *kernel) relink(seq *machineSequence, at int) int32 {
	s := &seq.slots[at]
	s.setup = int32(k.placements[s.placement].setups[seq.before(at).job].in)
	return s.setup
}
