/**
 * Basis functions of the reference position: their kinds, fitting, projection and derivatives.
 *
 * <h2>The networks</h2>
 *
 * <ul>
 *   <li>{@code grid}: four hashed grids of learned features, then two layers of 64; Müller et al.,
 *       2022.
 *   <li>{@code fourier}: sines and cosines of fixed random frequencies, then three layers of 192;
 *       Tancik et al., 2020.
 *   <li>{@code siren}: three layers of 192 sines; Sitzmann et al., 2020.
 * </ul>
 *
 * <p>Below 1,000 particles and 49 modes the layers have 64 units, and above 128 modes they widen.
 * Positions are scaled into [−1, 1]³, and a component that never moves stays exactly zero. Networks
 * are trained in TensorFlow, stored with rounded weights, and evaluated once through DJL; a frame
 * is then one matrix product. Finally the modes are mixed to be orthonormal over the fitted
 * particles, and ordered by energy.
 *
 * <h2>Training</h2>
 *
 * <ul>
 *   <li>{@code compressed} (default): all frames at once, as their POD modes, at 512 particles; the
 *       squared error left after projecting them onto the outputs.
 *   <li>{@code paper}: one frame, at 512 example and 512 other query particles; the squared error
 *       at the queries, with coefficients from the examples.
 * </ul>
 *
 * <p>Seven particles in ten are drawn by their share of the energy, with weights that make up for
 * it, so a small crater is not missed; the pure networks count weak modes for more in that. The
 * rate is constant for half of the steps and then falls to zero. The layers use SOAP, a
 * preconditioned Adam (Vyas et al., 2024). Without {@code --steps}, a pure network trains until its
 * budget ends, or for 1,000 steps plus four for each of up to 10,000 particles.
 *
 * <p>{@code grid} stops when it gains nothing. It takes 1,024 particles a step, and {@code
 * compressed} trains output k straight towards mode k, on mostly the absolute error. A squared
 * error would leave noise in quiet regions, which costs bytes. Training runs in rounds of 200, 400,
 * 800 and, from 10,000 particles, 1,600 steps. A smaller body with under 200,000 particles × fitted
 * frames has only the first, to finish in seconds. From the second on, it stops after a round that
 * lowers neither of these by 3%:
 *
 * <ul>
 *   <li>the error at up to 1,000 particles that are kept out of training, each predicted from its
 *       neighbours;
 *   <li>the estimated size of the weights and the remainder.
 * </ul>
 *
 * <p>{@code --steps N} is one round of N steps, which only {@code --budget} cuts short.
 *
 * <h2>Between the particles</h2>
 *
 * <p>Kriging predicts a value as a weighted sum of its neighbours' values, with the weights that
 * are best if the field's correlation at a distance d follows a given kernel. The default, {@code
 * grid} and {@code kernel} use the 48 nearest particles, and are exact at the particles.
 *
 * <ul>
 *   <li>the default, {@code grid}: 1 / (1 + (d/ℓ)²), or 1 / (1 + d/ℓ) for rough fields; tapered so
 *       that the result has no jumps; up to 512 particles, mostly where neighbours differ.
 *   <li>{@code kernel}: 1 / (1 + (d/ℓ)²); 512 particles, drawn uniformly.
 * </ul>
 *
 * <p>With a network N and kriging I, a {@code grid} mode P is w N + I[P − w N] at any point. The
 * weight w, from 0 to 1, is the one that best predicts the particles kept out of training, less two
 * standard errors. A network that does not clearly help gets w = 0, and the result is kriged POD.
 *
 * <p>Grids and kriging keep bodies apart. A new point belongs to that of its nearest particle.
 *
 * <ul>
 *   <li>A new point costs about 40 µs of one core, once.
 *   <li>Distances are Euclidean: periodic edges are not joined, and strongly stretched cells
 *       interpolate poorly along their long side.
 *   <li>Where neighbours fly apart, no function of the reference position is right.
 * </ul>
 *
 * <h2>Rounding</h2>
 *
 * <p>Stored modes are rounded, more coarsely the weaker they are, until the rounding adds 1% to
 * POD's error, and at most 0.0002 to 1 − R². Two rules keep a file small. Beyond 16 MB the rounding
 * may add 0.00002 in any case; by default, that holds beyond 6% of the bytes of the run's values,
 * and a field other than the motion may then lose 0.001. And the modes take no more than 0.4 bytes
 * a value of 32 modes, or 2 MB for a small body, whatever that costs. For {@code --basis pod} the
 * first size is 22 MB and the others are four times as large, and {@code --basis kernel} is not
 * rounded. The rounded modes are then mixed to be orthonormal over the fitted particles.
 *
 * <h2>Encoding and derivatives</h2>
 *
 * <p>Encoding finds a frame's coefficients, by least squares or by inner products, which agree on
 * the fitted particles. {@code --points M} draws particles by their leverage Σ|φₖ|², so a local
 * impact is not missed, and weights them by their inverse chance.
 *
 * <p>The deformation gradient is I + Σ cₖ ∂φₖ/∂X. The derivative is taken at the scale of the
 * particles, as the slope of a weighted linear fit to the basis at the 20 nearest in the same part,
 * because no data constrains a finer one. It is exact for linear motions, and less accurate at a
 * surface. Across a crack it measures the opening.
 */
package org.onlydense.rom.basis;
