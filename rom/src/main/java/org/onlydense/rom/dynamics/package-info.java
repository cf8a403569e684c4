/**
 * Models that move scaled coefficients through time: operators, networks, kernel regression and
 * trend filters. They know nothing of particles.
 *
 * <p>Each network corrects ballistic motion. It trains on rollouts of up to 16 frames with weight
 * decay, and keeps the weights that did best on the last fifth of the frames, which it does not
 * train on. {@code --steps} sets its effort, which is 600 by default. For one run it moves the six
 * leading modes, and the rest keeps its mean velocity.
 *
 * <p>On a GPU it trains through TensorFlow. On a CPU it trains in plain Java, which is faster there
 * and gives the same weights.
 */
package org.onlydense.rom.dynamics;
