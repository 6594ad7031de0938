\ A miss of 5e-15 in one row is worth a whole unit in another.
Minimize
 obj: + 9 x0 + 1 x1 + 0 x2 - 4 x3 + 11
Subject To
 r0: + 8 x2 + 2 x1 = 8
 r1l: + 1 x2 >= 1
 r2l: + 6 x0 >= 4
 r3l: + 100000000 x1 + 1 x3 >= 1
 r4: + 8 x0 - 10000000 x3 = -9999992
Bounds
 0 <= x0 <= 1
 -1 <= x1 <= 1
 -1 <= x2 <= 1
 0 <= x3 <= 1
General
 x2
End
