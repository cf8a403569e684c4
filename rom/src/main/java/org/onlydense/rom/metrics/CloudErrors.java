package org.onlydense.rom.metrics;

/**
 * How a predicted frame differs from the simulated one as a cloud. Errors are shares of the
 * simulated value, and negative where the prediction is too gentle.
 *
 * @param momentum along the simulated one
 * @param expansion for each part, of its kinetic energy about its centre of mass
 * @param distance the sliced Wasserstein distance of a part's mass over its radius of gyration; the
 *     mean of the parts
 */
public record CloudErrors(
    double momentum, double kineticEnergy, double[] expansion, double distance) {}
