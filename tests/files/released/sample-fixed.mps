NAME          model
OBJSENSE
    MAX
ROWS
 N  obj
 G  balance:
 G  _RHS
 G  r3
 E  r4
COLUMNS
    ship[Z_r  obj       3
    ship[Z_r  balance:  1
    ship[Z_r  _RHS      1
    ship[Z_r  r3        1
    end       obj       2
    end       balance:  -1
    end       _RHS      2
    c         obj       -0.1
    c         _RHS      1
    c         r3        1
    c         r4        1
    1st       obj       1
    1st       r4        -1
    ~constan  obj       4
RHS
    RHS       obj       7.5
    RHS       balance:  -1.5
    RHS       _RHS      2
    RHS       r3        -1e30
    RHS       r4        0.3333333333333333
RANGES
    RNG       balance:  3
* exact limit: 1.5000000000000002
    RNG       _RHS      12
BOUNDS
 UP BND       ship[Z_r  10
 MI BND       end
 UP BND       end       6
 FR BND       c
 UP BND       1st       4
 LO BND       1st       -2
 FX BND       ~constan  1
* variable ship[Z_r stands for "ship[Z%C3%BCrich, New York]"
* variable ~constan stands for "~constant"
* constraint balance: stands for "balance: a-b"
* constraint _RHS stands for "RHS"
ENDATA
