//! The one hash mixer.

/// Spreads a key over all 64 bits.
#[inline]
pub(crate) fn mix(key: u64) -> u64 {
    let spread = (key ^ (key >> 32) ^ 0x2545_f491_4f6c_dd1d).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let spread = (spread ^ (spread >> 29)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    spread ^ (spread >> 32)
}
