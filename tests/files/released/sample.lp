Maximize
 obj: 3 ship(Z_rich,New_York) + 2 _end - 0.1 c + _1st + 4 ~constant - 7.5
Subject To
 balance__a_b: ship(Z_rich,New_York) - _end - ~range1 = 0
 RHS: ship(Z_rich,New_York) + 2 _end + c - ~range2 = 0
 r3: ship(Z_rich,New_York) + c >= -1e30
 r4: c - _1st = 0.3333333333333333
Bounds
 0 <= ship(Z_rich,New_York) <= 10
 -inf <= _end <= 6
 c free
 -2 <= _1st <= 4
 ~constant = 1
 -1.5 <= ~range1 <= 1.5000000000000002
 2 <= ~range2 <= 14
\ variable ship(Z_rich,New_York) stands for "ship[Z%C3%BCrich, New York]"
\ variable _end stands for "end"
\ variable _1st stands for "1st"
\ constraint balance__a_b stands for "balance: a-b"
End
