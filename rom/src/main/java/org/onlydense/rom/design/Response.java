package org.onlydense.rom.design;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Something that depends on the design: one of its parameters, or a predicted quantity. */
public interface Response {
  Estimate at(double[] design);

  /** Returns a positive size of its changes over the study, by which unlike things are compared. */
  double scale();

  /** Returns the response as if a run at a design had given just what it predicts. */
  default Response believing(double[] design) {
    return this;
  }

  /** Returns this response for designs that have no value with some probability. */
  default Response unless(ToDoubleFunction<double[]> lacking) {
    Response given = this;
    return new Response() {
      @Override
      public Estimate at(double[] design) {
        // Never quite sure, so that a search ranks all designs by their chances.
        return given
            .at(design)
            .existing(Math.min(Math.nextDown(1.0), 1 - lacking.applyAsDouble(design)));
      }

      @Override
      public double scale() {
        return given.scale();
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
      public Response believing(double[] design) {
        return sum(terms.stream().map(term -> term.believing(design)).toList(), weights);
      }
    };
  }
}
