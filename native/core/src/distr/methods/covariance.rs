//! Covariances that are valid but for rounding, as one that was computed by a subtraction
//! is. Their errors are in proportion to the largest variance, and not to each entry.

/// The `range` of the error for which [`negative_variance`] has a figure.
pub const INDEFINITE: &str = "positive semidefinite, and this one is indefinite";
/// How far a correlation may be off, as one that was computed or printed will be.
pub const TOLERANCE: f64 = 1e-8;
/// How far any entry may be off besides, as a share of the largest variance.
const NOISE: f64 = 1e-9;

/// Its entries are over the largest variance, and are the means of the two triangles'.
pub struct Scaled<'a> {
    rows: &'a [Vec<f64>],
    pub scale: f64,
}

impl<'a> Scaled<'a> {
    pub fn new(rows: &'a [Vec<f64>]) -> Self {
        let scale = (0..rows.len()).map(|i| rows[i][i]).fold(f64::MIN_POSITIVE, f64::max);
        Self { rows, scale }
    }

    fn entry(&self, i: usize, j: usize) -> f64 {
        (0.5 * self.rows[i][j] + 0.5 * self.rows[j][i]) / self.scale
    }

    fn slack(&self, i: usize) -> f64 {
        TOLERANCE * self.entry(i, i).max(0.0) + NOISE
    }

    pub fn is_symmetric(&self) -> bool {
        (0..self.rows.len()).flat_map(|i| (0..i).map(move |j| (i, j))).all(|(i, j)| {
            let gap = (self.rows[i][j] - self.rows[j][i]).abs() / self.scale;
            gap <= (self.slack(i) * self.slack(j)).sqrt().max(TOLERANCE * self.entry(i, j).abs())
        })
    }

    /// A combination of the elements whose variance is negative by more than rounding
    /// explains, if there is one: Cholesky's method fails on the matrix plus its slack.
    pub fn negative_direction(&self, keep_going: &dyn Fn() -> bool) -> Option<Vec<f64>> {
        let mut factor: Vec<Vec<f64>> = Vec::new();
        for i in (0..self.rows.len()).take_while(|_| keep_going()) {
            let mut row = Vec::with_capacity(i + 1);
            for (j, earlier) in factor.iter().enumerate() {
                row.push((self.entry(i, j) - dot(&row, &earlier[..j])) / earlier[j]);
            }
            let left = self.entry(i, i) + self.slack(i) - dot(&row, &row);
            if left > 0.0 {
                row.push(left.sqrt());
                factor.push(row);
                continue;
            }
            for j in (0..i).rev() {
                let later: f64 = (j + 1..i).map(|k| factor[k][j] * row[k]).sum();
                row[j] = (row[j] - later) / factor[j][j];
            }
            row.push(-1.0);
            row.resize(self.rows.len(), 0.0);
            return Some(row);
        }
        None
    }

    /// Each element's weights on the normals, in units of the root of the scale. The largest
    /// variance goes first. A pivot that may be noise explains no more of an element than is
    /// left of it, so it magnifies nothing, and a variable that is truly that small is kept.
    pub fn weights(&self, keep_going: &dyn Fn() -> bool) -> Vec<Vec<f64>> {
        let dimension = self.rows.len();
        let mut weights = vec![Vec::new(); dimension];
        let mut left: Vec<_> = (0..dimension).map(|i| self.entry(i, i)).collect();
        let mut open: Vec<_> = (0..dimension).collect();
        let negligible = 8.0 * f64::EPSILON * dimension as f64;
        while keep_going() {
            let candidates =
                open.iter().filter(|&&i| left[i] > negligible * self.entry(i, i).abs());
            let Some(&pivot) = candidates.reduce(|a, b| if left[*b] > left[*a] { b } else { a })
            else {
                break;
            };
            open.retain(|&i| i != pivot);
            let (root, is_sure) = (left[pivot].sqrt(), left[pivot] > self.slack(pivot));
            for &i in &open {
                let most = (left[i].max(0.0) + if is_sure { self.slack(i) } else { 0.0 }).sqrt();
                let residual = self.entry(i, pivot) - dot(&weights[i], &weights[pivot]);
                let weight = (residual / root).clamp(-most, most);
                weights[i].push(weight);
                left[i] -= weight * weight;
            }
            weights[pivot].push(root);
        }
        weights
    }
}

/// For a covariance that was refused as indefinite: the variance of some combination of its
/// elements, with weights whose squares sum to 1. The least eigenvalue is this, or less.
pub fn negative_variance(rows: &[Vec<f64>], keep_going: &dyn Fn() -> bool) -> Option<f64> {
    const STEPS: usize = 12;
    rows.iter().all(|row| row.len() == rows.len()).then_some(())?;
    let mut direction = Scaled::new(rows).negative_direction(keep_going)?;
    let largest = rows.iter().flatten().fold(0f64, |most, entry| most.max(entry.abs()));
    let matrix = Scaled { rows, scale: largest };
    let times = |vector: &[f64]| -> Vec<f64> {
        let row = |i| vector.iter().enumerate().map(|(j, x)| matrix.entry(i, j) * x).sum();
        (0..rows.len()).map(row).collect()
    };
    // The power method, on a bound of the eigenvalues less the matrix, only lowers it.
    let sums = (0..rows.len()).map(|i| (0..rows.len()).map(|j| matrix.entry(i, j).abs()).sum());
    let (bound, mut variance) = (sums.fold(0.0, f64::max), 0.0);
    for _ in (0..STEPS).take_while(|_| keep_going()) {
        let length = dot(&direction, &direction).sqrt();
        direction.iter_mut().for_each(|x| *x /= length);
        let image = times(&direction);
        variance = dot(&direction, &image);
        direction.iter_mut().zip(image).for_each(|(x, y)| *x = bound * *x - y);
    }
    Some(variance * largest).filter(|variance| variance.is_finite() && *variance < 0.0)
}

/// In four sums, which do not wait for each other.
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let mut sums = [0.0; 4];
    for (a, b) in a.iter().zip(b) {
        sums = std::array::from_fn(|i| sums[i] + a[i] * b[i]);
    }
    a_rest.iter().zip(b_rest).map(|(a, b)| a * b).chain(sums).sum()
}
