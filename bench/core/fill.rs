//! The core's bulk draws on each path, beside rand_xoshiro + rand_distr and
//! beside a plain memory fill.

use std::hint::black_box;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use criterion::{Criterion, criterion_group, criterion_main};
use rand_distr::{Distribution, StandardNormal, StandardUniform, Uniform};
use rand_nif_core::Stream;
use rand_nif_core::distr::{Dist, FAMILIES, Number};
use rand_nif_core::generator::{Exro928ss, Exs1024s, Exsss};
use rand_nif_core::vector::Path;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use rand_xoshiro::{Xoshiro256Plus, Xoshiro256PlusPlus};

const VALUES: usize = 100_000;
/// Criterion times one contestant after another, so all are run several times over.
const ROUNDS: usize = 7;
static ROUND: AtomicUsize = AtomicUsize::new(0);

fn time<T: Clone + Default>(
    criterion: &mut Criterion,
    id: [&str; 2],
    count: usize,
    mut fill: impl FnMut(&mut [T]),
) {
    let mut out = vec![T::default(); count];
    let round = ROUND.load(Ordering::Relaxed);
    criterion
        .benchmark_group(id[0])
        .bench_function(format!("{}-{round}", id[1]), |b| b.iter(|| fill(black_box(&mut out))));
}

/// With the two generators that rand_xoshiro recommends; the report takes the faster.
fn time_peers<T: Clone + Default>(
    criterion: &mut Criterion,
    work: &str,
    peer: impl Distribution<T>,
) {
    time(criterion, [work, "xoshiro256p"], VALUES, peer_fill::<Xoshiro256Plus, _>(&peer));
    time(criterion, [work, "xoshiro256pp"], VALUES, peer_fill::<Xoshiro256PlusPlus, _>(&peer));
}

/// The generator is a local of each fill, so that it can stay in registers as ours does.
fn peer_fill<R: Rng + SeedableRng, T>(peer: &impl Distribution<T>) -> impl FnMut(&mut [T]) {
    let mut seed = 0;
    move |out| {
        seed += 1;
        let mut rng = R::seed_from_u64(seed);
        out.fill_with(|| peer.sample(&mut rng));
    }
}

fn time_dist(criterion: &mut Criterion, name: &str, work: &str, parameters: &[Number]) {
    let family = FAMILIES.iter().find(|f| f.name == name && f.parameters.len() == parameters.len());
    let dist = family.unwrap().with(parameters).unwrap();
    for path in Path::available() {
        let rng = &mut Exsss::from_integer(1).on_path(path);
        let id = [work, path.name()];
        match &dist {
            Dist::Floats(d) => time(criterion, id, VALUES, |out| d.fill(rng, out).unwrap()),
            Dist::Integers(d) => time(criterion, id, VALUES, |out| d.fill(rng, out).unwrap()),
            Dist::Bignums(_) => unreachable!(),
        }
    }
}

fn against_peers(criterion: &mut Criterion) {
    time(criterion, ["uniform", "memory_fill"], VALUES, |out| out.fill(black_box(1.5)));
    time_peers::<f64>(criterion, "uniform", StandardUniform);
    time_dist(criterion, "uniform", "uniform", &[]);
    time_peers::<f64>(criterion, "normal", StandardNormal);
    time_dist(criterion, "normal", "normal", &[]);
    time_peers(criterion, "uniform_1000", Uniform::new_inclusive(1i64, 1000).unwrap());
    time_dist(criterion, "uniform", "uniform_1000", &[1000.into()]);
}

/// Sizes on both sides of the one from which lanes are used.
fn break_even(criterion: &mut Criterion) {
    for path in Path::available() {
        let mut sizes = |name: &str, rng: &mut dyn Stream, counts: &[usize]| {
            for &count in counts {
                let work = format!("{name}_x{count}");
                time(criterion, [&work, path.name()], count, |out| rng.fill_uniform(out));
            }
        };
        sizes("exsss", &mut Exsss::from_integer(1).on_path(path), &[16, 128, 256, 500, 4096]);
        sizes("exro928ss", &mut Exro928ss::from_integer(1).on_path(path), &[4096, 8200, VALUES]);
        sizes("exs1024s", &mut Exs1024s::from_integer(1).on_path(path), &[4096, 8200, VALUES]);
    }
}

fn in_rounds(criterion: &mut Criterion) {
    for round in 0..ROUNDS {
        ROUND.store(round, Ordering::Relaxed);
        against_peers(criterion);
        break_even(criterion);
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .warm_up_time(Duration::from_millis(10))
        .measurement_time(Duration::from_millis(60))
        .sample_size(10)
        .nresamples(2000);
    targets = in_rounds
}
criterion_main!(benches);
