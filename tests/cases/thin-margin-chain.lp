\ A margin of 2e-8 a unit, on a quantity that a chain of rows lets grow to 6e8.
Minimize
 obj: + 4.66 x0 + 100 x1 - 100.00000001 x2 + 100 x3 - 100.00000002 x4 + 0 x5 + 1000000 x6 + 0 x7 + 1000000 x8 - 68740626.406109
Subject To
 r0u: + 1 x2 - 1 x1 <= 5
 r1u: + 1 x2 - 289 x0 <= 2
 r2u: + 1 x4 - 1 x3 <= 0
 r3u: + 1 x4 - 1000 x5 - 1 x6 <= 0
 r4u: + 1 x5 - 1000 x7 - 1 x8 <= 0
 r5u: + 1 x7 - 596 x0 <= 1
Bounds
 0 <= x0 <= 1
 0 <= x1 <= +inf
 0 <= x2 <= +inf
 0 <= x3 <= +inf
 0 <= x4 <= +inf
 0 <= x5 <= +inf
 0 <= x6 <= +inf
 0 <= x7 <= +inf
 0 <= x8 <= +inf
General
 x0 x5
End
