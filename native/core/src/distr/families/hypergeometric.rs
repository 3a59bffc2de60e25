//! A wide one is rand_distr's H2PE: Kachitvichyanukul and Schmeiser, "Computer
//! Generation of Hypergeometric Random Variates", 1985. Its proposals are
//! repeated here in lanes, and a series settles all but the close verdicts. A population
//! over 10^10 is inverted, as each colour of the multivariate one is.

use rand_distr::Hypergeometric;

use super::{Bounded, Family, Runner};
use crate::distr::method::attempts::REFUSED;
use crate::distr::method::count_quantile::quantile;
use crate::distr::method::feed::Feed;
use crate::distr::method::shape::Shape;
use crate::distr::method::table::MAX_VARIANCE;
use crate::distr::method::urn::Urn;
use crate::distr::method::ziggurats;
use crate::maths::{Maths, floor, open_unit, unit, unit52};
use crate::simd::Path;

pub const HYPERGEOMETRIC: Family = family!(
    "hypergeometric",
    &["Population", "Successes", "Draws"],
    Integers,
    |parameters, run| {
        const PART: &str = "an integer from 0 to Population";
        let population = parameters.count(0, ..1 << 53, "an integer from 0 to below 2^53")?;
        let successes = parameters.count(1, ..=population, PART)?;
        let draws = parameters.count(2, ..=population, PART)?;

        let [all, good, drawn] = [population, successes, draws].map(|count| count as f64);
        let variance =
            drawn * good * (all - good) * (all - drawn) / (all * all * (all - 1.0)).max(1.0);
        let shape = Shape::hypergeometric(all, good, drawn);
        // This also takes every case for which rand_distr would loop over the population.
        if variance <= MAX_VARIANCE {
            return Ok(run.table(Feed::Pairs, shape));
        }
        let urn = Urn::new(all, good, drawn);
        // Further up, rand_distr's differences of log-factorials lose their digits.
        let prepared = if population <= 10_000_000_000 {
            wide(run, urn, [population, successes, draws])
        } else {
            run.attempts::<i64, 1, false>(
                Feed::Words,
                30,
                #[inline(always)]
                move |maths, [bits]| urn.unfold(quantile(maths, urn, open_unit(bits))),
            )
        };
        Ok(prepared.within(shape.low, shape.high))
    }
)
.taking(800);

#[inline(always)]
fn wide<R: Runner>(run: R, urn: Urn, [all, good, drawn]: [u64; 3]) -> R::Output {
    /// Far more than the rounding in rand_distr's verdicts.
    const MARGIN: f64 = 2e-3;
    let new_judge = move || Hypergeometric::new(all, good, drawn).expect("checked parameters");
    let judge = R::KEEPS.then(new_judge);
    let (hat, series) = (Hat::new(&urn), urn.series());
    run.attempts::<i64, 2, true>(
        Feed::Pairs,
        20,
        #[inline(always)]
        move |maths, [first, second]| {
            if maths == Maths::Careful {
                return ziggurats::attempt(&judge.unwrap_or_else(new_judge), [first, second])
                    .map_or(REFUSED, |count| count as f64);
            }
            let (place, height) = (unit52(first) * hat.areas[2], unit(second));
            let (in_middle, on_left) = (place <= hat.areas[0], place <= hat.areas[1]);
            let (end, rate, before) = if on_left {
                (hat.ends[0], hat.rates[0], hat.areas[0])
            } else {
                (hat.ends[1], -hat.rates[1], hat.areas[1])
            };
            let log_height = maths.log(height);
            let count = floor(end + if in_middle { place } else { log_height / rate });
            let in_tail = log_height + crate::maths::rough_log((place - before) * rate.abs());
            let (log_share, doubt) = series.at(count - urn.mode);
            let clearance = log_share - if in_middle { log_height } else { in_tail };
            let verdict = if clearance > 0.0 { urn.unfold(count) } else { REFUSED };
            if clearance.abs() > doubt + MARGIN { verdict } else { f64::NAN }
        },
    )
}

/// Flat between its ends, with an exponential tail beyond each. The order of
/// operations is rand_distr's, since the last bits can decide a count.
#[derive(Clone, Copy)]
struct Hat {
    ends: [f64; 2],
    rates: [f64; 2],
    /// Of the middle, and with the left and then the right tail added.
    areas: [f64; 3],
}

impl Hat {
    fn new(&Urn { all, good, drawn, mode, .. }: &Urn) -> Self {
        let (bad, spare) = (all - good, all - good - drawn);
        let variance = (all - drawn) * drawn * good * bad / ((all - 1.0) * all * all);
        let reach = 1.5 * variance.sqrt() + 0.5;
        let [left, right] = [mode - reach + 0.5, mode + reach + 0.5];
        let [at_mode, on_left, on_right] = log_factorials([
            [mode, good - mode, drawn - mode, spare + mode],
            [left, good - left, drawn - left, spare + left],
            [right - 1.0, good - right + 1.0, drawn - right + 1.0, spare + right - 1.0],
        ]);
        let at_mode: f64 = at_mode.iter().sum();
        let heights = [on_left, on_right]
            .map(|cells| libm::exp(cells.iter().fold(at_mode, |rest, cell| rest - cell)));
        let (falling, rising) = (|x| x * (spare + x), |x| (good - x + 1.0) * (drawn - x + 1.0));
        let rates =
            [-libm::log(falling(left) / rising(left)), -libm::log(rising(right) / falling(right))];
        let with_left = 2.0 * reach + heights[0] / rates[0];
        Self {
            ends: [left, right],
            rates,
            areas: [2.0 * reach, with_left, with_left + heights[1] / rates[1]],
        }
    }
}

/// Stirling's series three places on, and back. The logarithms go side by side.
fn log_factorials(counts: [[f64; 4]; 3]) -> [[f64; 4]; 3] {
    const LOG_ROOT_TAU: f64 = 0.9189385332046728;
    let (counts, mut logs) = (counts.as_flattened(), [[1.0; 16]; 2]);
    for (index, x) in counts.iter().enumerate() {
        (logs[0][index], logs[1][index]) = (x + 3.0, (x + 3.0) * (x + 2.0) * (x + 1.0));
    }
    Path::active().map_in_place(
        logs.as_flattened_mut(),
        #[inline(always)]
        |x| Maths::Lanes.log(x),
    );
    bytemuck::cast::<[f64; 12], _>(std::array::from_fn(|index| {
        let further = counts[index] + 3.0;
        let series =
            (further + 0.5) * logs[0][index] - further + LOG_ROOT_TAU + 1.0 / (12.0 * further);
        series - logs[1][index]
    }))
}
