\ At the best point in floating point, two rows miss each other by 1e-18 beside values of 1e9.
Minimize
 cost: -58 x0 +30 x1 -30 x2 -53 x3 -17 x4 +15 x5 -22 x6 -74 x7 -21 x8 +20 x9
Subject To
 -1 x1 >= -4
 +6.000000001 x1 +2 x9 -9.000000001 x8 +1 x5 +8 x2 -0.999999999 x4 <= 17.000000003
 +10 x0 +42 x7 +90 x6 <= 940000062
 -1 x7 >= -10000000
 +12 x6 -55 x7 <= 0
 -75 x7 +11 x0 -1 x3 >= 0
 -6 x1 -1 x9 +9 x8 -1 x5 -8 x2 +1 x4 <= -16.000000001
 +1 x2 <= 2
 +6 x1 +1 x9 -9 x8 +1.000000001 x5 +8 x2 = 16.000000001
Bounds
 0 <= x0 <= 10000000
 0 <= x1 <= inf
 0 <= x2 <= inf
 0 <= x3 <= 1
 0 <= x4 <= 1
 0 <= x5 <= 3
 0 <= x6 <= 10000000
 0 <= x7 <= inf
 0 <= x8 <= 3
 0 <= x9 <= 3
General
 x0 x1 x2 x3 x4 x6 x7 x9
End
