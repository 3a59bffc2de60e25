use super::check_in;
use crate::{Error, Source, sampler};

/// Moves `count` items to the front and returns them, every ordered subset
/// being equally likely: the first `count` swaps of Fisher and Yates.
pub fn sample<'a, T>(
    source: &mut dyn Source,
    items: &'a mut [T],
    count: usize,
    keep_going: &dyn Fn() -> bool,
) -> Result<&'a mut [T], Error> {
    if count > items.len() {
        return Err(Error::SampleTooLarge);
    }
    for chosen in 0..count {
        check_in(chosen, keep_going)?;
        let offset = sampler::up_to(source, (items.len() - 1 - chosen) as u64);
        items.swap(chosen, chosen + offset as usize);
    }
    Ok(&mut items[..count])
}
