NAME          model
OBJSENSE
    MAX
ROWS
 N  obj
 G  balance:_a-b
 G  _RHS
 G  r3
 E  r4
COLUMNS
    ship[Zürich,New_York]  obj       3
    ship[Zürich,New_York]  balance:_a-b  1
    ship[Zürich,New_York]  _RHS      1
    ship[Zürich,New_York]  r3        1
    end       obj       2
    end       balance:_a-b  -1
    end       _RHS      2
    c         obj       -0.1
    c         _RHS      1
    c         r3        1
    c         r4        1
    1st       obj       1
    1st       r4        -1
    ~constant  obj       4
RHS
    RHS       obj       7.5
    RHS       balance:_a-b  -1.5
    RHS       _RHS      2
    RHS       r3        -1e30
    RHS       r4        0.3333333333333333
RANGES
    RNG       balance:_a-b  3
* exact limit: 1.5000000000000002
    RNG       _RHS      12
BOUNDS
 UP BND       ship[Zürich,New_York]  10
 MI BND       end
 UP BND       end       6
 FR BND       c
 UP BND       1st       4
 LO BND       1st       -2
 FX BND       ~constant  1
* variable ship[Zürich,New_York] stands for "ship[Z%C3%BCrich, New York]"
* constraint balance:_a-b stands for "balance: a-b"
* constraint _RHS stands for "RHS"
ENDATA
