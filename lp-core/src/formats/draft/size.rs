//! Keeping a file from taking too much memory: limits on a model's size, and allocation that
//! fails with an error instead of ending the process.

use crate::formats::error::ReadErrorKind;
use crate::formats::text::parse_error::{ParseError, Parsed};

/// The default limit on a file's text, in bytes.
pub(in crate::formats) const TEXT_LIMIT: u64 = 1 << 30;

/// The most that a model may have of one thing. Text alone is no limit: five bytes can spell a
/// row that takes a hundred to store.
#[derive(Clone, Copy)]
pub(in crate::formats) struct Quota {
    most: usize,
    things: &'static str,
}

impl Quota {
    /// Refuses one more, which `piece` of the text brings in, if there are `count` already.
    #[inline]
    pub(in crate::formats) fn admit(self, count: usize, piece: &str) -> Parsed<()> {
        if count < self.most {
            Ok(())
        } else {
            Err(self.exceeded(piece))
        }
    }

    #[cold]
    fn exceeded(self, piece: &str) -> ParseError {
        let Self { most, things } = self;
        let cause = format!(
            "the model has more than {most} {things}; a --size-limit above 1024 MiB raises that \
             in proportion (in Rust, `ReadOptions::size_limit`)"
        );
        ParseError::new(ReadErrorKind::TooLarge, piece, cause)
    }
}

#[derive(Clone, Copy)]
pub(in crate::formats) struct Quotas {
    pub(in crate::formats) rows: Quota,
    pub(in crate::formats) columns: Quota,
    pub(in crate::formats) coefficients: Quota,
}

impl Quotas {
    /// The quotas that go with a limit on the text. A limit above the default raises them, as far
    /// as a model's 32-bit indices allow.
    pub(in crate::formats) fn for_text_limit(bytes: u64) -> Self {
        let quota = |default: u128, things: &'static str| {
            let most = default * u128::from(bytes.max(TEXT_LIMIT)) / u128::from(TEXT_LIMIT);
            let most = most.min(i32::MAX as u128) as usize;
            Quota { most, things }
        };
        Self {
            rows: quota(10_000_000, "rows"),
            columns: quota(10_000_000, "columns"),
            coefficients: quota(100_000_000, "nonzeros"),
        }
    }
}

#[inline]
pub(in crate::formats) fn try_push<T>(list: &mut Vec<T>, item: T) -> Parsed<()> {
    list.try_reserve(1)?;
    list.push(item);
    Ok(())
}

pub(in crate::formats) fn try_collect<T>(
    items: impl ExactSizeIterator<Item = T>,
) -> Parsed<Vec<T>> {
    let mut list = try_with_capacity(items.len())?;
    list.extend(items);
    Ok(list)
}

pub(in crate::formats) fn try_with_capacity<T>(capacity: usize) -> Parsed<Vec<T>> {
    let mut list = Vec::new();
    list.try_reserve_exact(capacity)?;
    Ok(list)
}

pub(in crate::formats) fn try_to_owned(text: &str) -> Parsed<String> {
    let mut owned = String::new();
    owned.try_reserve_exact(text.len())?;
    owned.push_str(text);
    Ok(owned)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::draft::Draft;
    use crate::formats::{lp, mps};

    #[test]
    fn only_a_higher_limit_on_the_text_changes_the_quotas() {
        let rows = |bytes: u64| Quotas::for_text_limit(bytes).rows.most;
        assert_eq!(
            [1, TEXT_LIMIT, 3 * TEXT_LIMIT, u64::MAX].map(rows),
            [10_000_000, 10_000_000, 30_000_000, i32::MAX as usize]
        );
    }

    #[test]
    fn each_quota_admits_its_last_and_refuses_the_next() {
        const LP: &str = "min\nst\n x + y >= 1\n x + y + z >= 1\nend";
        const MPS: &str = "ROWS\n G a\n G b\nCOLUMNS\n x a 1 b 1\n y a 1 b 1\n z b 1\nENDATA";
        let readers: [fn(Quotas) -> Parsed<Draft<'static>>; 2] = [
            |quotas| lp::read(LP, false, quotas),
            |quotas| mps::read(MPS, false, quotas),
        ];
        for read in readers {
            let within = |counts: [usize; 3]| {
                let mut quotas = Quotas::for_text_limit(0);
                [
                    quotas.rows.most,
                    quotas.columns.most,
                    quotas.coefficients.most,
                ] = counts;
                read(quotas).map(drop).map_err(|error| error.kind)
            };
            assert_eq!(within([2, 3, 5]), Ok(()));
            for counts in [[1, 3, 5], [2, 2, 5], [2, 3, 4]] {
                assert_eq!(within(counts), Err(ReadErrorKind::TooLarge));
            }
        }
    }
}
