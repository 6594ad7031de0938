//! One sort for every kind of item.
//!
//! The standard sorts are compiled afresh for each comparison, and forty copies of them would be a
//! tenth of the crate's code.

/// The ranks of up to this many items are kept on the stack.
const FEW: usize = 24;

/// Sorts by rising rank, and leaves items of equal rank in their order.
pub(crate) fn sort_by_rank<T>(items: &mut [T], rank: impl Fn(&T) -> u64) {
    let (mut few, mut many) = ([0; FEW], Vec::new());
    let keys = few.get_mut(..items.len()).unwrap_or_else(|| {
        many.resize(items.len(), 0);
        &mut many
    });
    for place in 0..items.len() {
        keys[place] = u128::from(rank(&items[place])) << 64 | place as u128;
    }
    if keys.is_sorted() {
        return;
    }
    sort_keys(keys);
    // Each key now says where its item is to come from. The permutation is applied cycle by cycle.
    for start in 0..items.len() {
        let mut place = start;
        loop {
            let source = std::mem::replace(&mut keys[place], place as u128) as usize;
            if source == start || source == place {
                break;
            }
            items.swap(place, source);
            place = source;
        }
    }
}

#[inline(never)]
fn sort_keys(keys: &mut [u128]) {
    keys.sort_unstable();
}

/// The rank that puts small numbers first.
#[inline]
pub(crate) fn rising(value: f64) -> u64 {
    let bits = value.to_bits();
    bits ^ ((bits as i64 >> 63) as u64 | 1 << 63)
}

/// The rank that puts large numbers first.
#[inline]
pub(crate) fn falling(value: f64) -> u64 {
    !rising(value)
}

#[cfg(test)]
mod tests {
    use rand::rngs::Xoshiro256PlusPlus;
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn agrees_with_the_standard_stable_sort() {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
        let numbers = [f64::NEG_INFINITY, -2.5, -1e-300, -0.0, 0.0, 1.0, 7e20];
        for len in 0..4 * FEW {
            let item = |place: usize| (numbers[random.random_range(0..numbers.len())], place);
            let items: Vec<(f64, usize)> = (0..len).map(item).collect();
            let [mut ours, mut standard] = [items.clone(), items];
            sort_by_rank(&mut ours, |item| rising(item.0));
            standard.sort_by(|a, b| a.0.total_cmp(&b.0));
            assert_eq!(ours, standard);
            sort_by_rank(&mut ours, |item| falling(item.0));
            standard.sort_by(|a, b| b.0.total_cmp(&a.0));
            assert_eq!(ours, standard);
        }
    }
}
