//! What tells one automatic seed from every other.

use std::hash::Hash;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::SystemTime;

use siphasher::sip128::{Hasher128, SipHasher13};

static SEEDS_MADE: AtomicU64 = AtomicU64::new(0);

/// The count tells calls apart. A fork or a snapshot copies it and the salt, but not the clock.
/// Addresses differ between machines that have the same time and no salt.
pub(super) fn fresh_words(salt: &[u8; 16]) -> [u64; 2] {
    let count = SEEDS_MADE.fetch_add(1, Ordering::Relaxed);
    let addresses = [(&raw const count).addr(), (&raw const SEEDS_MADE).addr()];
    mixed(salt, count, SystemTime::now(), addresses)
}

fn mixed(salt: &[u8; 16], count: u64, now: SystemTime, addresses: [usize; 2]) -> [u64; 2] {
    let mut hasher = SipHasher13::new_with_key(salt);
    (count, now, addresses).hash(&mut hasher);
    let hash = hasher.finish128();
    [hash.h1, hash.h2]
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;

    #[test]
    fn each_input_alone_changes_both_words() {
        let now = SystemTime::UNIX_EPOCH;
        let first = mixed(&[0; 16], 0, now, [0, 0]);
        for other in [
            mixed(&[1; 16], 0, now, [0, 0]),
            mixed(&[0; 16], 1, now, [0, 0]),
            mixed(&[0; 16], 0, now + Duration::from_micros(1), [0, 0]),
            mixed(&[0; 16], 0, now, [0, 4096]),
        ] {
            assert!(first[0] != other[0] && first[1] != other[1]);
        }
    }
}
