# Objective value = 6
run_1_1_1_0 1
