\ Sevenths and ninths cut short at twelve digits. The optimum misses a row by 1e-11.
Minimize
 obj: + 8 x0 + 8 x1 + 11
Subject To
 r0l: - 1.14285714286 x0 + 0.111111111111 x1 >= -3.42857142857
 r1l: + 0.555555555556 x0 >= 1.66666666667
Bounds
 -3 <= x0 <= 3
 0 <= x1 <= 3
General
 x0 x1
End
