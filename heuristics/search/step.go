package search

// step ruins and recreates the schedule, and keeps the result by the Metropolis
// rule. It reports whether the cost changed. Once the rows of setups that it
// needs are built, it allocates nothing.
func (k *kernel) step(temperature float64) (moved bool) {
	before := k.cost
	threshold := before + temperature*k.random.Exponential()
	k.beginStep()
	k.ruin()
	if !k.recreate(threshold) {
		k.undoStep(before)
		return false
	}
	return k.cost != before
}

func (k *kernel) beginStep() {
	k.steps++
	k.changed = k.changed[:0]
	k.removed = k.removed[:0]
}

// edit returns a machine's sequence for changing, and first makes a backup if it
// has none from this step.
func (k *kernel) edit(machine int32) *machineSequence {
	seq := &k.sequences[machine]
	if seq.savedAt != k.steps {
		seq.savedAt = k.steps
		backup := &k.backups[machine]
		slots := backup.slots[:len(seq.slots)]
		copy(slots, seq.slots)
		*backup = *seq
		backup.slots = slots
		k.changed = append(k.changed, machine)
	}
	return seq
}

// undoStep swaps the backups in, so that nothing is copied twice.
func (k *kernel) undoStep(cost float64) {
	for _, i := range k.changed {
		k.sequences[i], k.backups[i] = k.backups[i], k.sequences[i]
	}
	k.cost = cost
}
