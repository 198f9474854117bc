Optimal - objective value -0.50000000
 4 run_1_1_1_4 1 0
