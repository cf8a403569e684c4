package org.onlydense.rom.design;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.onlydense.rom.math.Matrices;
import org.onlydense.rom.math.Vectors;

/** Something that depends on the design: one of its parameters, or a predicted quantity. */
public interface Response {
  Estimate at(double[] design);

  /** Returns a positive size of its changes over the study, by which unlike things are compared. */
  double scale();

  /**
   * Returns the correlations of its errors at some designs. The scatter of a shot counts as the
   * same at all of them, since a design meets only one of its threats.
   */
  default double[][] correlations(double[][] designs) {
    return Matrices.symmetric(designs.length, (i, j) -> 1);
  }

  /**
   * Returns those correlations, from the covariances without the scatter and the variances with it.
   */
  static double[][] correlations(double[][] covariances, double[] variances) {
    double[] scatter = new double[variances.length];
    Arrays.setAll(scatter, i -> Math.sqrt(Math.max(0, variances[i] - covariances[i][i])));
    double[] deviations = new double[variances.length];
    Arrays.setAll(
        deviations, i -> Math.hypot(scatter[i], Math.sqrt(Math.max(0, covariances[i][i]))));
    return Matrices.symmetric(
        variances.length,
        (i, j) ->
            deviations[i] * deviations[j] > 0
                ? (covariances[i][j] + scatter[i] * scatter[j]) / (deviations[i] * deviations[j])
                : i.equals(j) ? 1 : 0);
  }

  /**
   * Returns how far a design lies on the side of a ballistic limit on which this is above zero, or
   * has no value. Unlike the chance of that, it goes on growing.
   */
  default double depth(double[] design) {
    return 0;
  }

  /** Returns the response as if a run at a design had given just what it predicts. */
  default Response believing(double[] design) {
    return this;
  }

  /** The side of a limit on which designs have no value. */
  interface Absence {
    double chance(double[] design);

    double depth(double[] design);

    double[][] correlations(double[][] designs);
  }

  /** Returns this response for designs that may have no value. */
  default Response unless(Absence lacking) {
    Response given = this;
    return new Response() {
      @Override
      public Estimate at(double[] design) {
        // Never quite sure, so that a search ranks all designs by their chances.
        return given.at(design).existing(Math.min(Math.nextDown(1.0), 1 - lacking.chance(design)));
      }

      @Override
      public double scale() {
        return given.scale();
      }

      @Override
      public double[][] correlations(double[][] designs) {
        double[][] own = given.correlations(designs);
        double[][] other = lacking.correlations(designs);
        // Either may break a limit, so two designs are alike only if they are in both.
        return Matrices.symmetric(designs.length, (i, j) -> own[i][j] * other[i][j]);
      }

      @Override
      public double depth(double[] design) {
        return given.at(design).isHurdle() && lacking.chance(design) < 0.5
            ? given.depth(design)
            : lacking.depth(design);
      }

      @Override
      public Response believing(double[] design) {
        return given.believing(design).unless(lacking);
      }
    };
  }

  /** Returns one of the parameters. */
  static Response parameter(int index, Ranges ranges) {
    return new Response() {
      @Override
      public Estimate at(double[] design) {
        return Estimate.exact(design[index]);
      }

      @Override
      public double scale() {
        // Over decades, a change that is nothing at the top is everything at the bottom.
        return ranges.isLogarithmic(index)
            ? ranges.lower()[index]
            : ranges.isFree(index) ? ranges.upper()[index] - ranges.lower()[index] : 1;
      }
    };
  }

  /**
   * Returns a weighted sum. Its terms are taken to err in step, which gives the widest interval.
   */
  static Response sum(List<Response> terms, double[] weights) {
    return new Response() {
      @Override
      public Estimate at(double[] design) {
        double centre = 0;
        double width = 0;
        double exists = 1;
        for (int k = 0; k < weights.length; k++) {
          Estimate term = terms.get(k).at(design);
          centre += weights[k] * term.median();
          width += Math.abs(weights[k]) * term.halfWidth();
          exists = Math.min(exists, term.exists());
        }
        return Estimate.within(centre, width, true).existing(exists);
      }

      @Override
      public double scale() {
        double sum =
            IntStream.range(0, weights.length)
                .mapToDouble(k -> Math.abs(weights[k]) * terms.get(k).scale())
                .sum();
        return sum > 0 ? sum : 1;
      }

      @Override
      public double[][] correlations(double[][] designs) {
        double[][] sum = new double[designs.length][designs.length];
        for (int k = 0; k < weights.length; k++) {
          double share = Math.abs(weights[k]) * terms.get(k).at(designs[0]).halfWidth();
          double[][] own = terms.get(k).correlations(designs);
          Arrays.setAll(sum, i -> Vectors.plus(sum[i], share, own[i]));
        }
        return Response.correlations(sum, new double[designs.length]);
      }

      @Override
      public double depth(double[] design) {
        return terms.stream().mapToDouble(term -> term.depth(design)).sum();
      }

      @Override
      public Response believing(double[] design) {
        return sum(terms.stream().map(term -> term.believing(design)).toList(), weights);
      }
    };
  }
}
