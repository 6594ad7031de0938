//! Fingerprints that parallel lines share, and a table that finds equal ones.

use super::{Effort, Entry, Lines, Number, Reducing};
use crate::sparse::mix;

/// Low bits of a ratio that a fingerprint ignores. Ratios that differ by rounding then disagree
/// about once in a hundred million times, which only loses a reduction.
const IGNORED_BITS: u32 = 30;

/// The fingerprint of a pattern together with a ratio.
#[inline]
pub(crate) fn mix_ratio(pattern: u64, ratio: f64) -> u64 {
    let rounded = ratio.to_bits().wrapping_add(1 << (IGNORED_BITS - 1)) >> IGNORED_BITS;
    mix(rounded ^ pattern)
}

/// A number that multiples of a line share: a randomly weighted sum over the leading coefficient.
fn fingerprint<N: Number>(line: &[Entry<N>]) -> u64 {
    let (mut pattern, mut sum, mut first) = (0_u64, 0.0, u64::MAX);
    for (entry, place) in line.iter().zip(0..) {
        let share = mix(entry.index() as u64);
        pattern = pattern.wrapping_add(share);
        sum += entry.value() * f64::from_bits(1.0_f64.to_bits() | share >> 12);
        first = first.min((entry.index() as u64) << 32 | place);
    }
    mix_ratio(pattern, sum / line[first as u32 as usize].value())
}

/// Each line that has the fingerprint of an earlier one, after the first line that has it.
pub(crate) fn look_alikes<N: Number>(
    lines: &Lines<N>,
    effort: &mut Effort,
) -> Reducing<Vec<[u32; 2]>> {
    let filled = (0..lines.count()).filter(|&line| lines.length(line) > 0);
    let (mut firsts, mut found) = (Firsts::new(filled.clone().count()), Vec::new());
    for line in filled {
        effort.spend(lines.length(line))?;
        let first = firsts.earlier(fingerprint(&lines[line]), line);
        found.extend(first.map(|first| [first as u32, line as u32]));
    }
    Ok(found)
}

/// The r for which each entry of `second` `agrees` with r times that of `first`. `dense` is all
/// zeros, before and after.
pub(crate) fn ratio<N: Number>(
    [first, second]: [&[Entry<N>]; 2],
    dense: &mut [N],
    agrees: impl Fn(N, N) -> bool,
) -> Option<N> {
    let leading = second.first().filter(|_| first.len() == second.len())?;
    (first.iter()).for_each(|entry| dense[entry.index()] = entry.coefficient);
    let ratio = leading.coefficient / dense[leading.index()];
    let fits = |entry: &Entry<N>| agrees(entry.coefficient, ratio * dense[entry.index()]);
    let is_parallel = ratio.value().is_finite() && second.iter().all(fits);
    (first.iter()).for_each(|entry| dense[entry.index()] = N::default());
    is_parallel.then_some(ratio)
}

/// Slots tried before a fingerprint is given up, which keeps the cost linear on any input.
const MOST_PROBES: usize = 16;

/// The first line seen with each fingerprint.
pub(crate) struct Firsts {
    /// Part of a fingerprint, and one more than its line; zero in an empty slot.
    slots: Vec<[u32; 2]>,
    shift: u32,
}

impl Firsts {
    pub(crate) fn new(lines: usize) -> Self {
        let size = (2 * lines + 2).next_power_of_two();
        Self {
            slots: vec![[0; 2]; size],
            shift: u64::BITS - size.trailing_zeros(),
        }
    }

    /// An earlier line that probably has this fingerprint. If there is none, `line` is noted.
    #[inline]
    pub(crate) fn earlier(&mut self, fingerprint: u64, line: usize) -> Option<usize> {
        let (home, mask) = ((fingerprint >> self.shift) as usize, self.slots.len() - 1);
        let check = (fingerprint >> 12) as u32;
        for probe in 0..MOST_PROBES {
            let slot = &mut self.slots[(home + probe) & mask];
            if slot[1] == 0 {
                *slot = [check, line as u32 + 1];
                break;
            } else if slot[0] == check {
                return Some(slot[1] as usize - 1);
            }
        }
        None
    }
}
