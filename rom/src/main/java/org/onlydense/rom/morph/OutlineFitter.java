package org.onlydense.rom.morph;

import java.util.Arrays;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.math.Loops;
import org.onlydense.rom.math.Matrices;
import org.onlydense.rom.math.Vectors;

/**
 * Finds the {@link Outline} that gives a part of the common shape the moments of that part in
 * another body, by Gauss–Newton steps. Moments need no pairs of particles, do not depend on the
 * resolution, and change smoothly with the design, so the outlines can be regressed.
 */
public final class OutlineFitter {
  /** Twice the flow's degree, so that its coefficients are overdetermined. */
  private static final int DEGREE = 6;

  private static final int FLOW_POINTS = 4000;
  private static final int MOST_STEPS = 12;

  /** The price of a coefficient. It picks the gentlest of the flows that fit about equally. */
  private static final double PENALTY = 0.01;

  /** Combinations of moments that vary less than this over the part are not relied on. */
  private static final double RIDGE = 1e-5;

  /** The search ends when a step gains less than this share of the misfit. */
  private static final double LEAST_GAIN = 0.01;

  private final Template template;
  private final int part;
  private final Monomials moments;
  private final Monomials velocities;
  private final double[] sample;

  /** What the sample's moments lack of the whole part's. */
  private final double[] bias;

  /** Makes the moments uncorrelated over the part, so that thin shapes count their thickness. */
  private final double[][] whitening;

  public OutlineFitter(Template template, Body common, int part) {
    this.template = template;
    this.part = part;
    moments = new Monomials(template.extended(), DEGREE);
    velocities = PolynomialFlow.monomials(template);
    sample =
        template.standard(
            Solid.of(common, part, template.extended(), FLOW_POINTS, FLOW_POINTS).points());
    double[] mean = moments.means(sample);
    bias = Vectors.plus(moments.means(template.standard(solid(common).points())), -1, mean);
    double[][] values = new double[sample.length / 3][moments.size()];
    for (int i = 0; i < values.length; i++) {
      moments.evaluate(sample, 3 * i, values[i]);
      values[i] = Vectors.plus(values[i], -1, mean);
    }
    Matrices.Eigen eigen = Matrices.eigen(Matrices.cross(values, values));
    whitening = eigen.scaled(value -> 1 / Math.sqrt(Math.max(0, value) / values.length + RIDGE));
  }

  private Solid solid(Body body) {
    return Solid.of(body, part, template.extended(), Template.LEAST_POINTS, Template.MOST_POINTS);
  }

  public Outline fit(Body body) {
    Solid solid = solid(body);
    Outline placed = Outline.placed(template, solid);
    double[] target = Vectors.plus(moments.means(placed.standard(solid.points())), -1, bias);
    Trial best = trial(placed.flow(), target);
    for (int step = 0; step < MOST_STEPS; step++) {
      double[] change = Vectors.plus(solve(best), -1, best.flow);
      Trial next = best;
      for (double length = 1; length > 0.05 && !(next.cost < best.cost); length /= 2) {
        next = trial(Vectors.plus(best.flow, length, change), target);
      }
      boolean gains = next.cost < (1 - LEAST_GAIN) * best.cost;
      best = next.cost < best.cost ? next : best;
      if (!gains) {
        break;
      }
    }
    return new Outline(template, placed.placement(), best.flow);
  }

  private record Trial(double[] flow, double[] moved, double[] residual, double cost) {}

  private Trial trial(double[] flow, double[] target) {
    double[] moved = new PolynomialFlow(template, flow).apply(sample, 1);
    double[] gap = Vectors.plus(target, -1, moments.means(moved));
    double[] residual = Matrices.multiply(whitening, gap);
    double cost = Vectors.dot(residual, residual);
    for (int k = 0; k < flow.length; k++) {
      cost += price(k) * flow[k] * flow[k];
    }
    return new Trial(flow, moved, residual, cost);
  }

  private double price(int coefficient) {
    return PENALTY * Math.pow(Math.max(1, velocities.degree(coefficient / 3)), 2);
  }

  /** Returns the best flow if a change of velocity acted at the middle of each path alone. */
  private double[] solve(Trial at) {
    double[] middles = Vectors.times(0.5, Vectors.plus(sample, 1, at.moved));
    double[] values = new double[moments.size()];
    double[] basis = new double[velocities.size()];
    double[][][] sums = new double[moments.size()][3][basis.length];
    for (int i = 0; i < sample.length; i += 3) {
      moments.evaluate(at.moved, i, values);
      velocities.evaluate(middles, i, basis);
      for (int m = 1; m < values.length; m++) {
        for (int a = 0; a < 3; a++) {
          double slope = moments.derivative(values, m, a);
          if (slope != 0) {
            Loops.add(sums[m][a], 3 * slope / sample.length, basis);
          }
        }
      }
    }
    double[][] plain = new double[values.length][at.flow.length];
    for (int m = 0; m < plain.length; m++) {
      double[][] byAxis = sums[m];
      Arrays.setAll(plain[m], k -> byAxis[k % 3][k / 3]);
    }
    double[][] jacobian = Matrices.multiply(whitening, plain);
    double[][] right = new double[jacobian.length][];
    Arrays.setAll(right, m -> new double[] {at.residual[m] + Vectors.dot(jacobian[m], at.flow)});
    double[][] normal = Matrices.cross(jacobian, jacobian);
    for (int k = 0; k < normal.length; k++) {
      normal[k][k] += price(k);
    }
    return Vectors.join(Matrices.solve(normal, 0, Matrices.cross(jacobian, right)));
  }
}
