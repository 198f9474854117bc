# Objective value = 30
Cmax 30
x_1_0_1 1
x_1_1_2 1
