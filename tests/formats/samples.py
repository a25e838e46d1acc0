"""One model in each format, with every kind of row and bound."""

from math import inf

from clipmops_solver.model import Model

PLAN = Model(
    [3, -2.5, 0, 1, 0],
    [[1, 2, 0, 0, 0], [0, 1500, -1, 0, 0], [1, 0, 1, 1, 0], [0, 0, 0.25, 1, 0]],
    [-inf, 2, 7, 1],
    [40, inf, 7, 6],
    lower=[0, -4, -inf, 0, 2],
    upper=[10, inf, inf, 1, 2],
    integer=[False, True, False, True, False],
    maximize=True,
    constant=12,
    name="PLAN",
    objective_name="profit",
    column_names=["größe", "y", "z", "open", "idle"],
    row_names=["wood", "need", "mix", "band"],
)

MPS = """\
* A small plan
NAME          PLAN
OBJSENSE
    MAX
ROWS
 N  profit
 L  wood
 G  need
 E  mix
 L  band
COLUMNS
    größe     profit    3              wood      1
    größe     mix       1
    M1        'MARKER'                 'INTORG'
    y         profit    -2.5           wood      2
    y         need      1.5E+03
    M2        'MARKER'                 'INTEND'
    z         need      -1             mix       1
    z         band      .25
    open      profit    1              mix       1
    open      band      1
    idle      profit    0
RHS
    B         wood      40             need      2
    B         mix       7              band      6
    B         profit    -12
RANGES
    R         band      5
BOUNDS
 UP LIM       größe     10
 LO LIM       y         -4
 FR LIM       z
 BV LIM       open
 FX LIM       idle      2
ENDATA
"""

LP = """\
\\Problem name: PLAN
Maximize
 profit: 3 größe - 2.5 y + 0 z + open + 0 idle + 12
Subject To
 wood: größe + 2 y <= 40
 need: 1.5E+03 y - z >= 2
 mix: größe + z
   + open = 7
 band: 1 <= .25 z + open <= 6
Bounds
 größe <= 10
 -4 <= y <= +inf
 z free
 idle = 2
Generals
 y
Binaries
 open
End
"""

TRI = """\
* ClipMOPS format: 1
* ClipMOPS name: PLAN
* ClipMOPS objective: profit
* ClipMOPS sense: max
* ClipMOPS constant: 12.0
4 5 9 1 1.e+10
0. 10. 3. 0 größe
-4. 1.e+10 -2.5 1 y
-1.e+10 1.e+10 0. 0 "z"
0.,1.,1.,2,open
2.; 2.; 0.; 0; idle
-40. 1.e+10 wood
-1.e+10 -2. need
-7. -7. mix
-6. -1. band
1 1 1.
1 2 2.
2 2 1.5E+03
2 3 -1.
3 1 1.
3 3 1.
3 4 1.
4 3 .25
4 4 1.
"""

SAMPLES = {".mps": MPS, ".lp": LP, ".tri": TRI}
