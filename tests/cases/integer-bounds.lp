Minimize
 cost: - plain + below - capped + loose - pick - 2 fixed + raised - part
Subject To
 r1: 2 plain <= 15
 r2: 2 below >= -9
 r3: 2 loose >= -13
 r4: 2 pick + part <= 3.5
 r5: 1 <= capped + raised <= 30
Bounds
 -inf <= below <= -1
 capped <= 6
 loose free
 fixed = 3
 raised >= 2
 part <= 1.25
General
 plain below capped loose fixed raised
Binary
 pick
End
