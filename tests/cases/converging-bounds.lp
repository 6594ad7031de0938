\ The rows leave one point, on which the bounds that they imply close in for ever.
Maximize
 obj: - 6.87 x0 + 3 x1 + 19 x2 + 9 x3 - 3 x4 + 1980000015
Subject To
 r0l: + 1 x2 + 4 x4 >= 3
 r1l: + 5 x3 - 4 x1 + 2 x4 >= 2
 r2l: + 3 x2 - 6 x3 + 1 x1 >= 3
 r3l: - 9 x2 - 1 x3 >= -9
Bounds
 0 <= x0 <= 1
 0 <= x1 <= 1
 0 <= x2 <= 1
 0 <= x3 <= 1
 0 <= x4 <= 1
General
 x0
End
