Optimal - objective value 20.00000000
 0 Cmax 10 0
 1 x_1_0_1 1 0
 2 x_2_0_2 1 0
