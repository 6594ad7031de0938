\ A margin of 1e-10 a unit, without end.
Minimize
 obj: + 1 x0 - 1.0000000001 x1 + 0 x2 + 0 x3 + 124
Subject To
 r0u: + 1 x1 - 1 x0 <= 2
 r1u: + 1 x1 - 100 x2 <= 0
 r2u: + 1 x2 - 1000 x3 <= 0
Bounds
 0 <= x0 <= +inf
 0 <= x1 <= +inf
 0 <= x2 <= +inf
 0 <= x3 <= +inf
General
 x3
End
