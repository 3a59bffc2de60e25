%% Written by `make record-families'.
-type family() ::
    uniform
    | {uniform, N :: parameter()}
    | uniform_real
    | normal
    | {normal, Mean :: parameter(), Variance :: parameter()}
    | portable_normal
    | {portable_normal, Mean :: parameter(), Variance :: parameter()}
    | {uniform_int, Low :: parameter(), High :: parameter()}
    | {uniform_float, Low :: parameter(), High :: parameter()}
    | {exponential, Rate :: parameter()}
    | {log_normal, Mean :: parameter(), Variance :: parameter()}
    | {gamma, Shape :: parameter(), Scale :: parameter()}
    | {beta, A :: parameter(), B :: parameter()}
    | {chi_squared, K :: parameter()}
    | {student_t, Df :: parameter()}
    | {cauchy, Median :: parameter(), Scale :: parameter()}
    | {pareto, Scale :: parameter(), Shape :: parameter()}
    | {weibull, Scale :: parameter(), Shape :: parameter()}
    | {triangular, Min :: parameter(), Mode :: parameter(), Max :: parameter()}
    | {bernoulli, P :: parameter()}
    | {poisson, Mean :: parameter()}
    | {binomial, N :: parameter(), P :: parameter()}
    | {geometric, P :: parameter()}
    | {hypergeometric, Population :: parameter(), Successes :: parameter(), Draws :: parameter()}
    | {zipf, N :: parameter(), S :: parameter()}
    | {laplace, Mean :: parameter(), Scale :: parameter()}
    | {logistic, Mean :: parameter(), Scale :: parameter()}
    | {gumbel, Mode :: parameter(), Scale :: parameter()}
    | {rayleigh, Scale :: parameter()}
    | {wald, Mean :: parameter(), Shape :: parameter()}
    | {von_mises, Mean :: parameter(), Kappa :: parameter()}
    | {power, A :: parameter()}
    | {log_uniform, Low :: parameter(), High :: parameter()}
    | {f, Df1 :: parameter(), Df2 :: parameter()}
    | {noncentral_chi_squared, K :: parameter(), Lambda :: parameter()}
    | {noncentral_f, Df1 :: parameter(), Df2 :: parameter(), Lambda :: parameter()}
    | {truncated_normal, Mean :: parameter(), Variance :: parameter(), Low :: parameter(), High :: parameter()}
    | {negative_binomial, R :: parameter(), P :: parameter()}
    | {log_series, P :: parameter()}
    | {multivariate_normal, Means :: numbers(), Covariance :: numbers()}
    | {dirichlet, Alphas :: numbers()}
    | {unit_sphere, Dimensions :: numbers()}
    | {multinomial, N :: numbers(), Weights :: numbers()}
    | {multivariate_hypergeometric, Counts :: numbers(), Draws :: numbers()}.
