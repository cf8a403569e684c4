package org.onlydense.workflow;

import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.DesignSpace;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.design.Ranges;
import org.onlydense.workflow.model.Parameters;
import org.onlydense.workflow.text.NumberText;

/** The designs that some runs or shots can speak for. */
final class DesignCoverage {
  /**
   * Answers reach this share of a range beyond it, since runs that fill a range stop short of its
   * ends.
   */
  static final double REACH = 0.2;

  /** Values are often typed, or stored, to the six digits of single precision. */
  private static final double ROUNDING = 1e-6;

  private final Parameters parameters;
  private final double[][] designs;
  private final String what;
  private final boolean extrapolate;
  private final Ranges known;
  private Ranges trusted;
  private int followed = -1;

  /**
   * Messages call each of the designs {@code what}. To extrapolate is to trust every parameter that
   * varies anywhere.
   */
  DesignCoverage(Parameters parameters, double[][] designs, String what, boolean extrapolate) {
    this.parameters = parameters;
    this.designs = designs;
    this.what = what;
    this.extrapolate = extrapolate;
    known = Ranges.around(designs);
    trusted = known.widened(REACH);
    IntStream.range(0, known.lower().length)
        .filter(DesignSpace.of(designs)::nearsZero)
        .forEach(column -> trusted = trusted.with(column, 0, trusted.upper()[column]));
  }

  Ranges known() {
    return known;
  }

  /** Trusts a parameter down to zero, with no warning. */
  void reachZero(int column) {
    followed = column;
    trusted = trusted.with(column, 0, trusted.upper()[column]);
  }

  /** Tells whether a design takes extrapolation. */
  boolean isBeyond(double[] design) {
    return IntStream.range(0, design.length).anyMatch(p -> isOpen(p) && !isTrusted(p, design[p]));
  }

  private boolean isTrusted(int column, double value) {
    double slack = ROUNDING * Math.abs(value);
    return value >= trusted.lower()[column] - slack && value <= trusted.upper()[column] + slack;
  }

  private boolean isOpen(int column) {
    return extrapolate && known.isFree(column);
  }

  /** Returns ranges with each parameter cut to what is covered. */
  Ranges cut(Ranges ranges) {
    Ranges inside = ranges;
    for (Parameters.Parameter each : parameters.all()) {
      inside =
          each.isChoice()
              ? each.among(inside, Stream.of(designs).mapToDouble(each::get))
              : cut(inside, each.column());
    }
    return inside;
  }

  /** Likewise for one number, unless none of its range would be left. */
  Ranges cut(Ranges ranges, int column) {
    double low = Math.max(ranges.lower()[column], trusted.lower()[column]);
    double high = Math.min(ranges.upper()[column], trusted.upper()[column]);
    return isOpen(column) || low > high ? ranges : ranges.with(column, low, high);
  }

  /** Refuses ranges that are not covered. */
  void require(Ranges asked) {
    for (Parameters.Parameter each : parameters.all()) {
      if (!each.isChoice()) {
        require(each, asked.lower()[each.column()]);
        require(each, asked.upper()[each.column()]);
      } else if (!each.isFree(asked)
          && Stream.of(designs).noneMatch(design -> each.get(design) == each.get(asked.lower()))) {
        throw new DataException(
            "no %s that counts here has %s=%s"
                .formatted(what, each.name(), each.value(asked.lower())));
      }
    }
  }

  /** Refuses a threat that is a choice, if no run speaks for one of its names. */
  void requireEvery(Parameters.Parameter each, Ranges asked) {
    if (each.isChoice()) {
      asked.eachListed(each.column()).forEach(this::require);
    }
  }

  private void require(Parameters.Parameter each, double value) {
    int p = each.column();
    if (isOpen(p) || isTrusted(p, value)) {
      return;
    }
    if (each.isSpacing()) {
      throw new DataException(
          "the %ss that count here have a particle spacing of %s, so they say nothing of %s; add some there, or choose a --spacing that they have"
              .formatted(
                  what,
                  known.isFree(p) ? span(p) : NumberText.brief(known.lower()[p]),
                  NumberText.brief(value)));
    }
    throw new DataException(
        known.isFree(p)
            ? "%s=%s is well outside the %ss, which span %s; add some near it, or pass --extrapolate"
                .formatted(each.name(), NumberText.brief(value), what, span(p))
            : "%s is %s in every %s, so they say nothing of %s"
                .formatted(
                    each.name(),
                    NumberText.exact(known.lower()[p]),
                    what,
                    NumberText.exact(value)));
  }

  /** Warns of each parameter that is asked for beyond its known range. */
  void warn(Ranges asked, Progress progress) {
    for (Parameters.Parameter each : parameters.all()) {
      int p = each.column();
      double slack = ROUNDING * Math.abs(known.upper()[p]);
      if (!each.isChoice()
          && ((asked.lower()[p] < known.lower()[p] - slack && p != followed)
              || asked.upper()[p] > known.upper()[p] + slack)) {
        progress.warn(
            "%s goes outside the %ss' range, %s, where predictions are extrapolated"
                .formatted(each.name(), what, span(p)));
      }
    }
  }

  private String span(int column) {
    return NumberText.brief(known.lower()[column])
        + " to "
        + NumberText.brief(known.upper()[column]);
  }
}
