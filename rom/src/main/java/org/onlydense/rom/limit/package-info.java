/**
 * Finds the designs at which an outcome changes, from shots that failed or held. Knows nothing of
 * particles.
 *
 * <p>Each design has a margin, which is positive where it fails. It is a power law of the
 * parameters, plus a Gaussian process, plus scatter. Every shot gives the margin's sign. A residual
 * speed also gives its size, by the curve of Lambert and Jonas, unless that predicts left-out
 * outcomes worse, as debris behind a rear wall can. The fit is by expectation propagation, and up
 * to 100 shots it averages over 32 posterior samples of its hyperparameters.
 *
 * <p>Names only propose. The margin is measured along one parameter, in which failure is monotonic;
 * along the others the limit may turn back. Each parameter is tried in that role. Also tried are a
 * form that may turn in all, which must be e² times as likely, and one that is monotonic in every
 * parameter whose name has {@code diam}, {@code radius}, {@code calib} or {@code thick}, or is
 * {@code d}, {@code dp}, {@code wall}, {@code bumper}, {@code tb} or {@code tw}. With outcomes
 * alone, the samples are shared among the forms by their evidence. With residuals, or over 100
 * shots, the likeliest form is taken, and that of the names has odds of 4.5 to 1. Names also give
 * the direction of an effect where the shots do not.
 *
 * <p>A quantity that is zero on one side of a limit, such as {@code residualSpeed} or {@code
 * plane1.mass}, is predicted as zero where that side is the likelier. Other quantities are
 * regressed on the parameters and the residual speed, so they keep the kink. {@code suggest
 * --fails} picks the shots that most lower the margin's variance along the limit, and does not
 * repeat one that is unsettled.
 *
 * <p>In a table of shots, a column of up to four names, each with shots that fail and hold, always
 * sets shots apart. Any other changes the limit if an offset for each of its values raises the
 * evidence of a probit fit: in its logarithm by 0.6, and by 0.015 for each shot. So a difference
 * that is small beside the scatter stays pooled, with the warning. Columns with under three shots a
 * value, and those that give the outcome away, are passed over.
 *
 * <p>The spacing is one more input of every regression. In the margin of a limit it is a power law
 * plus a Brownian motion in its logarithm, after Kennedy and O'Hagan (2000), so each level has its
 * own offset and exponents, and its own curve of residual speeds. A level with few shots leans on
 * the others' curve, and its interval is wider for that.
 */
package org.onlydense.rom.limit;
