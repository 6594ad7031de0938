//! Solves a sudoku. The model has no objective, since any grid that obeys the rules will do.

use inline_lp::{SolveError, lp};

const PUZZLE: [&str; 9] = [
    "3.....51.",
    "..5.9..4.",
    "2..3....6",
    "6.8......",
    "5.21.64.7",
    "......1.9",
    "1....9..3",
    ".8..2.7..",
    ".27.....4",
];

fn clue(row: usize, column: usize) -> Option<u32> {
    char::from(PUZZLE[row].as_bytes()[column]).to_digit(10)
}

fn main() -> Result<(), SolveError> {
    let (side, digits) = (0..9_usize, 1..=9_u32);
    let plan = lp! {
        // `has[r, c, d]` is 1 if the cell in row `r` and column `c` holds the digit `d`.
        var has[r in side, c in side, d in digits]: binary;
        cell[r in side, c in side]: sum(has[r, c, d] for d in digits) == 1;
        row[r in side, d in digits]: sum(has[r, c, d] for c in side) == 1;
        column[c in side, d in digits]: sum(has[r, c, d] for r in side) == 1;
        block[b in side, d in digits]: sum(has[b / 3 * 3 + k / 3, b % 3 * 3 + k % 3, d] for k in side) == 1;
        given[r, c for r in side, c in side if let Some(d) = clue(r, c)]: has[r, c, d] == 1;
    };

    let mut grid = [[0; 9]; 9];
    for ((row, column, digit), has) in plan.solve()?.values(&plan.has) {
        if has == 1.0 {
            grid[row][column] = digit;
        }
    }
    for row in grid {
        println!("{}", row.map(|digit| digit.to_string()).join(" "));
    }

    let is_complete = |group: [u32; 9]| (1..=9).all(|digit| group.contains(&digit));
    for i in side {
        assert!(is_complete(grid[i]));
        assert!(is_complete(grid.map(|row| row[i])));
        assert!(is_complete(std::array::from_fn(
            |k| grid[i / 3 * 3 + k / 3][i % 3 * 3 + k % 3]
        )));
        assert!((0..9).all(|k| clue(i, k).is_none_or(|digit| digit == grid[i][k])));
    }
    Ok(())
}
