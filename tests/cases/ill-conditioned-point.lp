\ Two nearly parallel equations, whose solution in floating point is off in the ninth digit.
Minimize
 cost: 16 n - 26 x - 20 y
Subject To
 first: - 11 n - 12 x + 12.99999 y = -10.00001
 second: - 11 n - 12.00001 x + 13 y = -10.00001
Bounds
 n <= 4
 x <= 3
 y <= 4
General
 n
End
