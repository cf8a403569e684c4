/**
 * Predicts the shape and the motion of a design from a study's runs, and tests that by leaving runs
 * out.
 *
 * <ol>
 *   <li>The common shape is that of a central, finely resolved run. If all runs have the same
 *       particles and masses, it is theirs, and steps 2 and 3 are skipped.
 *   <li>Outlines. Each body gets an invertible map from the common shape: a flow along a cubic
 *       polynomial, then a stretch and a shift, fitted to the body's moments up to degree 6. It
 *       follows a nose, a tilt or a taper of 2 to 1. A taper of 5 to 1, or a ring's wall that is a
 *       fifth thinner, leaves a misfit that the fit warns of.
 *   <li>Motion. A monotone map along each axis then lines up the quantiles of each run's strain,
 *       which takes the edge of one hole to the edge of another. It is kept for the bodies where it
 *       lowers the left-out error.
 *   <li>The basis is a set of functions on the common shape. By default the runs are interpolated
 *       to the common particles, and the basis is their POD (proper orthogonal decomposition). With
 *       {@code --basis siren}, {@code fourier} or {@code grid} it is a Function Encoder: a network
 *       that learns from a sample of every run's own particles, where each run is then encoded by
 *       least squares. The model stores its values at the common particles.
 *   <li>Regression. Gaussian processes on the parameters predict the maps, the masses and, for each
 *       body and field, the weights of the runs. Likelihood sets their lengths and picks the
 *       parameters to take logarithms of. Cross-validation chooses a smooth or a rough covariance,
 *       and whether to scale each run in amplitude and in time.
 *   <li>Scatter. The same regression predicts each body's mean, spread and quantiles along 13
 *       directions, of its displacements and its velocities. The blend's last frame is moved to
 *       those quantiles by sliced optimal transport. Each particle's move grows with its body's
 *       spread, which keeps its path smooth; means and spreads are met at every time. A body's
 *       field is left as it is if this would raise its left-out error by a tenth.
 *   <li>Uncertainty has the pattern of the left-out errors, times the process's standard deviation,
 *       scaled for each body to cover 90% of them.
 * </ol>
 *
 * <p>Among levels of particle spacing, a body's shape and motion get a correction only where the
 * runs show one, by the criterion of Akaike. A predicted cloud has the particles of a run of the
 * finest level. Near a limit, runs are blended by their side and residual speed at their own level.
 */
package org.onlydense.rom.study;
