package org.onlydense.rom.forecast.mixture;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.onlydense.rom.forecast.bodies.Partition;
import org.onlydense.rom.forecast.predictors.Extrapolation;
import org.onlydense.rom.forecast.predictors.Predictor;
import org.onlydense.rom.forecast.predictors.Stacking;
import org.onlydense.rom.math.Matrices;

/** Makes the mixture of one field at an origin, from how its members did after earlier origins. */
record MixtureFitter(ForecastOrigin origin, int field, List<Member> members, List<Stage> earlier) {
  /** How much the latest earlier origin counts, then the one before it, and so on. */
  static final double[] EMPHASIS = {8, 3, 1};

  /** The share of the run from which the weights for later frames hold. */
  private static final double FAR = 1 / 12.0;

  /**
   * Motion is taken as bounded if "no change" once had this share of the ballistic squared error.
   */
  private static final double BOUNDED = 0.5;

  /** The forecast from an earlier origin, and each field's errors by member. */
  record Stage(Hindcast hindcast, Map<Integer, MemberErrors> byField) {
    MemberErrors errors(int field) {
      return Objects.requireNonNull(byField.get(field));
    }
  }

  /** Takes the earlier tests with the latest first. Only frames before the origin are looked at. */
  static Mixture mixture(
      ForecastOrigin origin, int field, List<Member> members, List<Stage> earlier) {
    var weighing = new MixtureFitter(origin, field, members, earlier);

    double tested =
        earlier.stream()
            .mapToDouble(a -> a.hindcast.origin.ahead(origin.last()))
            .max()
            .orElse(origin.span());
    return new Mixture(
        field,
        members,
        horizons(origin),
        tested,
        IntStream.range(0, field > 0 ? 1 : Partition.Group.values().length)
            .mapToObj(weighing::weights)
            .toList());
  }

  /** Returns the times ahead of the weights for the first step, and of those for later frames. */
  static double[] horizons(ForecastOrigin origin) {
    double step = origin.lookback.recent().interval();
    return new double[] {step, Math.max(4 * step, FAR * origin.span())};
  }

  private Mixture.Weights weights(int group) {
    List<Stacking.Test> far = tests(group, false);

    int safe = safe(group, far);
    double[][] rows = {weights(tests(group, true), safe), weights(far, safe)};
    double doubt = far.isEmpty() || safe < 0 ? 1 : Stacking.gain(far, rows[1], safe);

    if (field == 0 && !earlier.isEmpty()) {
      // The weights were fitted to those tests, but the last forecast had to do without them.
      doubt = Math.max(doubt, earlier.get(0).hindcast.gainUntil(origin.last()));
    }
    return new Mixture.Weights(rows, safe, Math.max(0, Math.min(1, doubt)), share(group));
  }

  /** A member that the latest earlier origin did not test gets no weight. */
  private double[] weights(List<Stacking.Test> tests, int safe) {
    if (tests.isEmpty()) {
      return Matrices.identity(members.size())[Math.max(0, safe)];
    }
    return Stacking.weights(
        tests,
        m -> m == 0 || earlier.get(0).errors(field).tested(members.get(m)),
        members.stream().map(member -> member.predictor().risk()).toList());
  }

  /** Returns the members' errors after each earlier origin: in the first step alone, or in all. */
  private List<Stacking.Test> tests(int group, boolean firstStep) {
    List<Stacking.Test> tests = new ArrayList<>();
    for (int a = 0; a < earlier.size(); a++) {
      Stage test = earlier.get(a);
      int last = firstStep ? test.hindcast.origin.last() + 1 : origin.last();
      double emphasis = EMPHASIS[a];
      test.errors(field)
          .sum(members, group, j -> j <= last, firstStep)
          .ifPresent(errors -> tests.add(new Stacking.Test(errors, emphasis)));
    }
    return tests;
  }

  /** Returns the member to fall back on where the tests end, or -1 if there is none. */
  private int safe(int group, List<Stacking.Test> tests) {
    List<Predictor> predictors = members.stream().map(Member::predictor).toList();
    if (field == 0
        && group == Partition.Group.RIGID.index
        && predictors.contains(Extrapolation.RIGID)) {
      return predictors.indexOf(Extrapolation.RIGID);
    }
    int frozen = predictors.indexOf(Extrapolation.FROZEN);
    if (frozen > 0
        && tests.stream().anyMatch(t -> t.errors()[frozen][frozen] < BOUNDED * t.errors()[0][0])) {
      return frozen;
    }
    return predictors.get(0) instanceof Extrapolation ? 0 : -1;
  }

  private double share(int group) {
    int[] groups =
        IntStream.range(0, origin.sample.body().size())
            .map(origin.partition::group)
            .filter(g -> g >= 0)
            .toArray();
    if (field > 0 || groups.length == 0) {
      return group == 0 ? 1 : 0;
    }
    return Arrays.stream(groups).filter(g -> g == group).count() / (double) groups.length;
  }
}
