//! More symmetries from those that are known.
//!
//! Orbital fixing uses only the listed symmetries that leave a node's branchings alone. The swaps
//! (1 2) and (2 3) of three like machines generate (1 3), but once machine 2 is in use neither is
//! left. So (1 3), which is one of them conjugated by the other, is worth listing too.

use std::collections::HashSet;

use super::Permutation;
use crate::sparse::{mix, sort_by_rank};

/// Adds conjugates of the generators, while all together move no more than `most_moves` columns.
pub(crate) fn add_conjugates(all: &mut Vec<Permutation>, columns: usize, most_moves: usize) {
    let fingerprint = |permutation: &Permutation| {
        let pairs = permutation.iter();
        pairs.fold(0, |hash, &(from, to)| {
            mix(hash ^ (u64::from(from) << 32 | u64::from(to)))
        })
    };
    let mut known: HashSet<u64> = all.iter().map(fingerprint).collect();
    let (generators, mut moves) = (all.len(), all.iter().map(Vec::len).sum::<usize>());
    let mut images: Vec<u32> = (0..columns as u32).collect();
    let (mut next, mut work) = (0, 0);
    while next < all.len() && work < 100 * most_moves {
        for generator in 0..generators {
            for &(from, to) in &all[generator] {
                images[from as usize] = to;
            }
            let pairs = all[next].iter();
            let mut conjugate: Permutation = pairs
                .map(|&(from, to)| (images[from as usize], images[to as usize]))
                .collect();
            for &(from, _) in &all[generator] {
                images[from as usize] = from;
            }
            work += all[generator].len() + conjugate.len();
            if conjugate != all[next] && moves + conjugate.len() <= most_moves {
                sort_by_rank(&mut conjugate, |&(from, _)| from.into());
                if known.insert(fingerprint(&conjugate)) {
                    moves += conjugate.len();
                    all.push(conjugate);
                }
            }
        }
        next += 1;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn swaps_of_neighbours_give_every_swap_within_the_budget() {
        let swap = |a: u32, b: u32| vec![(a, b), (b, a)];
        let neighbours: Vec<Permutation> = (0..4).map(|a| swap(a, a + 1)).collect();
        let (mut all, mut some) = (neighbours.clone(), neighbours);
        add_conjugates(&mut all, 5, 100);
        all.sort();
        let every: Vec<Permutation> = (0..5)
            .flat_map(|a| (a + 1..5).map(move |b| swap(a, b)))
            .collect();
        assert_eq!(all, every);
        add_conjugates(&mut some, 5, 13);
        assert_eq!(some.len(), 6);
    }
}
