//! The cuts that have been found, and the choice among them (Wesselmann and Suhl, 2012).

use std::collections::HashSet;
use std::sync::Arc;

use crate::mip::relaxation::Cut;
use crate::mip::tolerance::LEAST_EFFICACY;
use crate::sparse::{dot, falling, mix, sort_by_rank};

/// A cut is forgotten when it has been neither chosen nor in use for this many selections.
const OLDEST: u32 = 30;

/// The cosine above which a cut is too like one that is already chosen.
const MOST_PARALLEL: f64 = 0.4;

/// A cut that scores less than this share of the best is left for a later round.
const LEAST_SCORE: f64 = 0.01;

#[derive(Clone, Debug)]
struct Entry {
    cut: Arc<Cut>,
    fingerprint: u64,
    inverse_norm: f64,
    age: u32,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct CutPool {
    entries: Vec<Entry>,
    fingerprints: HashSet<u64>,
    chosen: Chosen,
}

impl CutPool {
    /// Returns false if the pool has the cut already.
    pub(crate) fn add(&mut self, cut: Cut) -> bool {
        let inverse_norm = 1.0
            / cut
                .values
                .iter()
                .map(|value| value * value)
                .sum::<f64>()
                .sqrt();
        let hash = |hash: u64, (column, value): (usize, f64)| {
            mix(hash ^ (column as u64) << 32 ^ u64::from(((value * inverse_norm) as f32).to_bits()))
        };
        let fingerprint = cut.line().entries().fold(hash(0, (0, cut.rhs)), hash);
        let is_new = self.fingerprints.insert(fingerprint);
        if is_new {
            self.entries.push(Entry {
                cut: Arc::new(cut),
                fingerprint,
                inverse_norm,
                age: 0,
            });
        }
        is_new
    }

    pub(crate) fn len(&self) -> usize {
        self.entries.len()
    }

    pub(crate) fn cuts(&self) -> impl Iterator<Item = &Cut> {
        self.entries.iter().map(|entry| &*entry.cut)
    }

    /// The best violated cuts that are not nearly parallel. The others age.
    pub(crate) fn select(
        &mut self,
        values: &[f64],
        (most, longest): (usize, usize),
        work: &mut u64,
    ) -> Vec<Arc<Cut>> {
        let fingerprints = &mut self.fingerprints;
        self.entries
            .retain(|entry| entry.age < OLDEST || !fingerprints.remove(&entry.fingerprint));
        let mut violated = Vec::new();
        for (place, entry) in self.entries.iter_mut().enumerate() {
            let cut = &entry.cut;
            *work += 10 + cut.indices.len() as u64;
            let violation = dot((&cut.indices, &cut.values), values) - cut.rhs;
            let efficacy = violation * entry.inverse_norm;
            entry.age = if efficacy.abs() <= LEAST_EFFICACY {
                entry.age
            } else {
                entry.age + 1
            };
            if efficacy > LEAST_EFFICACY && cut.indices.len() <= longest {
                // Of two cuts that go equally deep, the sparser costs the LP less.
                violated.push((efficacy / (cut.indices.len() as f64).sqrt(), place));
            }
        }
        sort_by_rank(&mut violated, |&(score, _)| falling(score));
        let least = violated.first().map_or(0.0, |best| LEAST_SCORE * best.0);
        self.chosen.clear(values.len());
        let mut cuts = Vec::new();
        for (score, place) in violated {
            if cuts.len() == most || score < least && cuts.len() >= 10 {
                break;
            }
            let entry = &mut self.entries[place];
            if self.chosen.admit(entry, work) {
                entry.age = 0;
                cuts.push(Arc::clone(&entry.cut));
            }
        }
        cuts
    }
}

/// The cuts chosen in one selection, normalised and chained by column.
#[derive(Clone, Debug, Default)]
struct Chosen {
    first_link: Vec<u32>,
    /// The next link, the cut and its coefficient.
    links: Vec<(u32, u32, f64)>,
    cosines: Vec<f64>,
}

impl Chosen {
    fn clear(&mut self, columns: usize) {
        self.first_link.clear();
        self.first_link.resize(columns, u32::MAX);
        self.links.clear();
        self.cosines.clear();
    }

    /// Adds the cut unless it is nearly parallel to one that is chosen.
    fn admit(&mut self, entry: &Entry, work: &mut u64) -> bool {
        self.cosines.fill(0.0);
        let line = entry.cut.line();
        for (column, value) in line.entries() {
            let mut link = self.first_link[column];
            while let Some(&(next, cut, other)) = self.links.get(link as usize) {
                self.cosines[cut as usize] += value * other;
                link = next;
                *work += 2;
            }
        }
        if self
            .cosines
            .iter()
            .any(|cosine| cosine * entry.inverse_norm > MOST_PARALLEL)
        {
            return false;
        }
        for (column, value) in line.entries() {
            let next = std::mem::replace(&mut self.first_link[column], self.links.len() as u32);
            self.links
                .push((next, self.cosines.len() as u32, value * entry.inverse_norm));
        }
        self.cosines.push(0.0);
        true
    }
}
