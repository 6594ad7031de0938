//! Selection of the best few among many.

/// The best few of a stream of variables, in time linear in the stream.
pub(crate) struct Shortlist {
    places: usize,
    entries: Vec<(f32, u32)>,
    /// No variable with this merit or less can still win a place.
    pub(crate) threshold: f32,
}

impl Shortlist {
    pub(crate) fn new(places: usize) -> Self {
        let places = places.max(1);
        Self {
            places,
            entries: Vec::with_capacity(2 * places),
            threshold: f32::NEG_INFINITY,
        }
    }

    pub(crate) fn offer(&mut self, variable: usize, merit: f32) {
        if merit > self.threshold {
            self.entries.push((merit, variable as u32));
            if self.entries.len() == 2 * self.places {
                self.trim();
            }
        }
    }

    fn trim(&mut self) {
        if self.entries.len() > self.places {
            let best_first =
                |a: &(f32, u32), b: &(f32, u32)| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1));
            self.threshold = self
                .entries
                .select_nth_unstable_by(self.places, best_first)
                .1
                .0;
            self.entries.truncate(self.places);
        }
    }

    pub(crate) fn take(&mut self) -> impl Iterator<Item = u32> {
        self.trim();
        self.threshold = f32::NEG_INFINITY;
        self.entries.drain(..).map(|(_, variable)| variable)
    }
}
