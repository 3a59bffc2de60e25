//! Prepared distributions, so that a loop of single draws pays for its set-up once.
//! An entry depends on its key alone, so the cache changes no result.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::sync::{Arc, Mutex, PoisonError};

use rand_nif_core::distr::Prepared;
use rand_nif_core::try_vec;

use crate::failure::Outcome;

/// Each thread has this many sets of this many entries, none above about 30 KiB.
const SETS: usize = 16;
const WAYS: usize = 4;
/// A longer key goes to a cache for all threads: reading it takes longer than the lock.
const LONGEST_LOCAL_KEY: usize = 256;
/// Only a dirty scheduler reads a longer key. Those have a cache of their own, so that
/// no normal scheduler is left to free a large entry.
const LONGEST_MEDIUM_KEY: usize = 1 << 16;
const SHARED_ENTRIES: usize = 8;
/// In each shared cache, counted as set-up bytes, of which an entry keeps half at most.
const SHARED_BYTES: usize = 96 << 20;
/// Parameters that have come this often are worth preparing.
const REPEATS: u8 = 8;
const SIGHTED: usize = 512;
const MISSES_A_SALT: u32 = 4096;

pub struct Entry {
    key: Vec<u64>,
    pub prepared: Prepared<'static>,
}

impl Entry {
    /// For what is too rare or too large to keep.
    pub fn unkept(prepared: Prepared<'static>) -> Arc<Self> {
        Arc::new(Self { key: Vec::new(), prepared })
    }
}

struct Slot {
    entry: Option<Arc<Entry>>,
    /// Whether it has been found again. A newcomer takes the place only of one that has not.
    is_used: Cell<bool>,
}

/// How often keys have missed of late, by their hashes.
struct Sightings {
    misses: u32,
    seen: [(u16, u8); SIGHTED],
}

type Shared = Mutex<VecDeque<(Arc<Entry>, usize)>>;

thread_local! {
    static LOCAL: RefCell<[[Slot; WAYS]; SETS]> = const {
        RefCell::new([const { [const { Slot { entry: None, is_used: Cell::new(false) } }; WAYS] }; SETS])
    };
    static SIGHTINGS: RefCell<Sightings> =
        const { RefCell::new(Sightings { misses: 0, seen: [(0, 0); _] }) };
}

static MEDIUM: Shared = Mutex::new(VecDeque::new());
static LARGE: Shared = Mutex::new(VecDeque::new());

#[inline(always)]
fn hash(key: &[u64], salt: u64) -> u64 {
    key.iter()
        .fold(salt, |hash, word| hash.rotate_left(23) ^ word)
        .wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

#[inline(always)]
fn set_of(key: &[u64]) -> usize {
    (hash(key, 0) >> (64 - SETS.ilog2())) as usize
}

/// Runs `work` on a short key's entry, if there is one.
#[inline(always)]
pub fn with_local<R>(key: &[u64], work: impl FnOnce(&Arc<Entry>) -> R) -> Option<R> {
    // Not `==`, which would call memcmp.
    let is_it = |entry: &&Arc<Entry>| {
        entry.key.len() == key.len() && entry.key.iter().zip(key).all(|(a, b)| a == b)
    };
    LOCAL.with_borrow(|sets| {
        let mut slots = sets[set_of(key)].iter();
        let (slot, entry) =
            slots.find_map(|slot| Some((slot, slot.entry.as_ref().filter(is_it)?)))?;
        slot.is_used.set(true);
        Some(work(entry))
    })
}

/// Counts a miss, and says whether the key keeps coming. The salt changes now and
/// then, so that two keys that share a place do not keep each other out for good.
#[inline(always)]
pub fn repeats(key: &[u64]) -> bool {
    SIGHTINGS.with_borrow_mut(|Sightings { misses, seen }| {
        *misses = misses.wrapping_add(1);
        let hash = hash(key, u64::from(*misses / MISSES_A_SALT));
        // The hash's top bits pick the place, and the two runs of 16 below them make the tag.
        let (tag, count) = &mut seen[(hash >> (64 - SIGHTED.ilog2())) as usize];
        let own = (hash >> 39 ^ hash >> 23) as u16;
        (*tag, *count) = (own, if *tag == own { count.saturating_add(1) } else { 1 });
        *count >= REPEATS
    })
}

/// `bytes` is what preparing takes.
pub fn get_or_prepare(
    key: &[u64],
    bytes: usize,
    prepare: impl FnOnce() -> Outcome<Prepared<'static>>,
) -> Outcome<Arc<Entry>> {
    let new = || {
        let mut kept_key = try_vec(key.len())?;
        kept_key.extend(key);
        Ok(Arc::new(Entry { prepared: prepare()?, key: kept_key }))
    };
    if key.len() > LONGEST_LOCAL_KEY {
        return shared(
            if key.len() > LONGEST_MEDIUM_KEY { &LARGE } else { &MEDIUM },
            key,
            bytes,
            new,
        );
    }
    if let Some(entry) = with_local(key, Arc::clone) {
        return Ok(entry);
    }
    let entry = new()?;
    LOCAL.with_borrow_mut(|sets| {
        let set = &mut sets[set_of(key)];
        // The oldest of those not used goes. If all are, each must prove itself again.
        match set.iter().rposition(|slot| !slot.is_used.get()) {
            Some(place) => {
                set[..=place].rotate_right(1);
                set[0].entry = Some(entry.clone());
            }
            None => set.iter().for_each(|slot| slot.is_used.set(false)),
        }
    });
    Ok(entry)
}

/// The OS keeps an old library's statics for as long as the VM's threads live.
pub fn free_shared() {
    for cache in [&MEDIUM, &LARGE] {
        *cache.lock().unwrap_or_else(PoisonError::into_inner) = VecDeque::new();
    }
}

/// Whether a shared cache could hold what takes that many bytes to prepare.
pub fn can_keep(bytes: usize) -> bool {
    bytes <= SHARED_BYTES
}

fn shared(
    cache: &Shared,
    key: &[u64],
    bytes: usize,
    new: impl FnOnce() -> Outcome<Arc<Entry>>,
) -> Outcome<Arc<Entry>> {
    let lock = || cache.lock().unwrap_or_else(PoisonError::into_inner);
    // Compared outside the lock, which a normal scheduler may be waiting for.
    let entries = lock().clone();
    if let Some((entry, _)) = entries.into_iter().find(|(entry, _)| entry.key == key) {
        return Ok(entry);
    }
    let entry = new()?;
    let (mut entries, mut total) = (lock(), bytes);
    let kept = entries.iter().take(SHARED_ENTRIES - 1).take_while(|(_, older)| {
        total += older;
        total <= SHARED_BYTES
    });
    let kept = kept.count();
    let evicted = entries.split_off(kept);
    entries.push_front((entry.clone(), bytes));
    drop((entries, evicted));
    Ok(entry)
}
