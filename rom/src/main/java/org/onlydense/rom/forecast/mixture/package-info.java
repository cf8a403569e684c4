/**
 * Continues one run of moving particles by a weighted mean of predictors. The weights and the
 * uncertainty come from a rolling-origin backtest.
 *
 * <h2>Start</h2>
 *
 * <p>A forecast starts from the real last frame. What the basis misses of that frame, of its
 * velocity and of the mean velocity over the last third is stored as the anchor, each in a few bits
 * a value. {@code --at} gives the model's own particles exactly their values, in any order or
 * subset. Any other point gets the basis at its place, plus what the forecast adds at the nearest
 * particle.
 *
 * <p>Particles that have not moved at all stay so. The others form fragments, at the default link.
 * They fall into three groups:
 *
 * <ul>
 *   <li>loose: alone, or in a fragment of fewer than 8.
 *   <li>rigid: in a fragment that a rigid motion traces back over the last third, with under a
 *       fifth of the ballistic squared error.
 *   <li>deforming: in any other fragment.
 * </ul>
 *
 * <h2>Predictors</h2>
 *
 * <p>Each group follows its own weighted mean of these predictors.
 *
 * <ul>
 *   <li>ballistic, no change: x + v·dt; x.
 *   <li>mean rate: the mean velocity over the last tenth, quarter or half, which sees through
 *       vibration.
 *   <li>rigid fragments: each fragment flies, and tumbles by Euler's equations, while the rest of
 *       its velocity fades.
 *   <li>damped sinusoids: Prony's method, with exponents from dynamic mode decomposition (DMD) and
 *       none growing.
 *   <li>autoregression: each step is a weighted sum of the last 4 or 8, with no root outside the
 *       unit circle.
 *   <li>linear operator: a ridge regression of the next state on the state or on the velocity, with
 *       no growing mode.
 *   <li>constant acceleration, exponential growth: used only after being exact, or halving the
 *       error of every other predictor, in two backtests. Exponential growth lasts for one more
 *       length of the run, and then keeps its speed.
 * </ul>
 *
 * <p>Other fields, such as pressure, have mixtures of their own, so they cannot spoil the
 * positions. These also try a fading rate and a return to the mean. They keep to what the run
 * showed. One whose name contains {@code damage}, {@code dmg}, {@code fraction}, {@code porosity}
 * or {@code saturation} stays in [0, 1] if it has so far.
 *
 * <h2>Weights</h2>
 *
 * <p>This is a rolling-origin backtest. The origins are at ¾ of the frames, at ¾ of that, and so
 * on, up to seven. At each, every predictor is fitted on the frames before it and scored on those
 * after it. The weights at an origin come from the three before it, and the model's from the last
 * three. They blend stacked regression with weights that fall as the sixth power of the error, and
 * none is negative. The first step has weights of its own.
 *
 * <p>Past the longest tested horizon, the weight shifts to a safe guess, the faster the less the
 * mixture gained in its tests. That guess is the rigid motion for rigid fragments, "no change" for
 * a motion that has proved bounded, and otherwise ballistic.
 *
 * <p>The reported score is that of the origin at ¾. Backtests use a sample of about 8,000
 * particles, of which they score those present at both the origin and the later frame. The model's
 * basis has seen the hidden frames, so a POD of the earlier ones stands in for it. A warning says
 * when the basis is too far from POD for that to be fair.
 *
 * <p>The report's one step is the first frame of a forecast, scored from two origins in the last
 * eighth of the run. Each has a basis and weights of its own, as a fit that ended there would. With
 * a network, or on fixed points, it is scored from the origin at ¾ alone.
 *
 * <h2>What is conserved</h2>
 *
 * <p>A quantity counts as conserved if it was constant over the last sixteenth of the run. Masses
 * come from the input's mass array, and are otherwise equal.
 *
 * <ul>
 *   <li>momentum: kept along each axis on which the run kept it to 10⁻⁵, with the centre of mass on
 *       a straight line.
 *   <li>a free fragment's momentum and angular momentum: kept.
 *   <li>kinetic energy: never above that of the last frame, unless it rose by 2% in the later half
 *       of the run, or the backtests had under a tenth of the ballistic error.
 * </ul>
 *
 * <p>Walls take momentum and energy, and a flow gains kinetic energy as it falls. To find contacts,
 * a forecast follows 1,000 particles of each part. An impact is when 0.2% of them have come within
 * a spacing of an untouched body, and a warning when 2% are within half a spacing of one of the
 * eight largest fragments.
 *
 * <h2>Uncertainty</h2>
 *
 * <p>The {@code uncertainty} array is a radius that should hold nine in ten errors. Its pattern is
 * how much each particle's mean velocities over several windows disagree. Its size is what held
 * nine in ten errors after the two latest origins, scaled by how that disagreement has changed
 * since. Past the tested horizon it grows as the errors did, with a power of time between 0.8 and
 * 2. The reported coverage is that of the origin at ¾, with sizes from those before it.
 */
package org.onlydense.rom.forecast.mixture;
