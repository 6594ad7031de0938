//! {0, ½}-cuts (Caprara and Fischetti, 1996), found by Gaussian elimination modulo 2 (Koster,
//! Zymolka and Kutschka, 2009).
//!
//! A sum of whole rows with an odd right-hand side can be halved and rounded down. The cut is
//! violated if the rows' slacks and the values of the columns left odd add up to less than 1.

use super::Round;
use crate::mip::tolerance::{INTEGRALITY, nearest};
use crate::sparse::{falling, rising, sort_by_rank};

const MOST_ROWS: usize = 1500;
const MOST_CUTS: usize = 100;

/// The slacks and odd columns of a sum may add up to this.
const MOST_SLACK: f64 = 0.9;

/// A sum of rows, modulo 2.
#[derive(Clone)]
struct Parity {
    /// A bit for each column that is off its bounds, and then one for each row in the sum.
    bits: Vec<u64>,
    is_odd: bool,
    slack: f64,
}

fn ones(bits: &[u64]) -> impl Iterator<Item = usize> + '_ {
    bits.iter().enumerate().flat_map(|(word, &bits)| {
        let rests = std::iter::successors(Some(bits), |rest| Some(rest & rest.wrapping_sub(1)));
        rests
            .take_while(|&rest| rest != 0)
            .map(move |rest| 64 * word + rest.trailing_zeros() as usize)
    })
}

fn is_odd(value: f64) -> bool {
    nearest(0.5 * value) != 0.5 * value
}

pub(super) fn separate(round: &mut Round<'_, '_>) {
    // Each column is measured from its nearer bound. The furthest are eliminated first.
    let nearer = |column: usize| {
        let ((lower, upper), value) = (round.domain.global(column), round.lp.values[column]);
        if value - lower <= upper - value {
            (lower, value - lower)
        } else {
            (upper, upper - value)
        }
    };
    let whole =
        (0..round.program.columns()).filter(|&column| round.program.integer_or_implied[column]);
    let mut columns: Vec<(f64, usize)> = whole
        .map(|column| (nearer(column).1, column))
        .filter(|&(distance, _)| distance > INTEGRALITY)
        .collect();
    sort_by_rank(&mut columns, |&(distance, _)| falling(distance));
    let mut places = vec![usize::MAX; round.program.columns()];
    columns
        .iter()
        .enumerate()
        .for_each(|(place, &(_, column))| places[column] = place);

    let mut rows = Vec::new();
    for row in (0..round.lp.rows()).filter(|&row| round.lp.is_whole_row(row)) {
        let (line, activity) = (round.lp.row(row), round.lp.activity(row));
        let limit = if line.upper - activity < activity - line.lower {
            line.upper
        } else {
            line.lower
        };
        let slack = (activity - limit).abs();
        if slack < MOST_SLACK
            && line
                .indices
                .iter()
                .any(|&column| places[column as usize] != usize::MAX)
        {
            rows.push((if slack > INTEGRALITY { slack } else { 0.0 }, row, limit));
        }
    }
    sort_by_rank(&mut rows, |&(slack, row, _)| {
        u64::from((slack as f32).to_bits()) << 32 | round.lp.row(row).indices.len() as u64
    });
    rows.truncate(MOST_ROWS);
    let column_words = columns.len().div_ceil(64);
    let mut work = round.program.size();
    let mut sums: Vec<Parity> = Vec::with_capacity(rows.len());
    for (place, &(slack, row, limit)) in rows.iter().enumerate() {
        let bits = vec![0; column_words + rows.len().div_ceil(64)];
        let mut sum = Parity {
            bits,
            is_odd: is_odd(limit),
            slack,
        };
        sum.bits[column_words + place / 64] = 1 << (place % 64);
        for (column, _) in round
            .lp
            .row(row)
            .entries()
            .filter(|&(_, value)| is_odd(value))
        {
            sum.is_odd ^= is_odd(nearer(column).0);
            if places[column] != usize::MAX {
                sum.bits[places[column] / 64] |= 1 << (places[column] % 64);
            }
        }
        sums.push(sum);
    }

    let mut is_pivot = vec![false; sums.len()];
    for (place, &(distance, _)) in columns.iter().enumerate() {
        let has_column = |sum: &Parity| sum.bits[place / 64] >> (place % 64) & 1 == 1;
        let holders: Vec<usize> = (0..sums.len())
            .filter(|&row| has_column(&sums[row]))
            .collect();
        work += 2 * sums.len() as u64;
        let usable = holders
            .iter()
            .filter(|&&row| !is_pivot[row] && sums[row].slack < distance);
        let Some(&pivot) = usable.min_by_key(|&&row| sums[row].slack.to_bits()) else {
            continue;
        };
        is_pivot[pivot] = true;
        let added = sums[pivot].clone();
        for row in holders.into_iter().filter(|&row| row != pivot) {
            let sum = &mut sums[row];
            sum.bits
                .iter_mut()
                .zip(&added.bits)
                .for_each(|(bits, other)| *bits ^= other);
            (sum.is_odd, sum.slack) = (sum.is_odd ^ added.is_odd, sum.slack + added.slack);
            work += 4 + sum.bits.len() as u64 / 2;
        }
        if work > round.work_limit / 2 {
            break;
        }
    }
    round.work += work;

    let mut violated = Vec::new();
    for sum in sums.iter().filter(|sum| sum.is_odd) {
        let (odd_columns, members) = sum.bits.split_at(column_words);
        let slack = ones(odd_columns).map(|place| columns[place].0).sum::<f64>()
            + ones(members).map(|place| rows[place].0).sum::<f64>();
        if slack < MOST_SLACK {
            violated.push((slack + 1e-3 * ones(members).count() as f64, members));
        }
    }
    sort_by_rank(&mut violated, |&(merit, _)| rising(merit));
    for (_, members) in violated.into_iter().take(MOST_CUTS) {
        if round.is_spent() {
            break;
        }
        // Each row is taken as at most its nearer limit, so that its slack drops out.
        let half = |place: usize| {
            let (_, row, limit) = rows[place];
            (
                row,
                if limit == round.lp.row(row).upper {
                    0.5
                } else {
                    -0.5
                },
            )
        };
        let multipliers: Vec<(usize, f64)> = ones(members).map(half).collect();
        round.combine(&multipliers);
        round.cut_base_row(1.0);
    }
}
