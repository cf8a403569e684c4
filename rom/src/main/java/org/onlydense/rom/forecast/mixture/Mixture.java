package org.onlydense.rom.forecast.mixture;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.forecast.bodies.Partition;
import org.onlydense.rom.forecast.predictors.Move;
import org.onlydense.rom.forecast.predictors.Past;
import org.onlydense.rom.forecast.predictors.Predictor;
import org.onlydense.rom.math.Loops;
import org.onlydense.rom.math.Vectors;

/**
 * A weighted mean of predictors for one field.
 *
 * @param horizons the ascending times ahead at which the weights hold
 * @param tested the longest time ahead that a backtest reached
 * @param groups by {@link Partition.Group} for the displacement; one for any other field
 */
record Mixture(
    int field, List<Member> members, double[] horizons, double tested, List<Weights> groups) {
  /**
   * Each further tested horizon adds this much to the odds of the safe guess, if the mixture was no
   * better than that in its backtests, and less as it was better.
   */
  private static final double CAUTION = 0.3;

  /** A member is named to the user from this weight on. */
  private static final double NAMED = 0.1;

  /**
   * The weights for one group of particles.
   *
   * @param byHorizon a row for each horizon, with an entry for each member
   * @param safe the member to fall back on, or -1 if the dynamics were asked for by name
   * @param doubt the mixture's squared error in the backtests over the safe member's, at most 1
   * @param share of the particles that move
   */
  record Weights(double[][] byHorizon, int safe, double doubt, double share) {}

  Mixture {
    for (Weights group : groups) {
      int count = members.size();
      Section.require(
          group.byHorizon.length == horizons.length
              && Arrays.stream(group.byHorizon).allMatch(row -> row.length == count)
              && group.safe < count,
          "list of weights");
    }
    Section.require(
        !members.isEmpty() && !groups.isEmpty() && horizons.length > 0 && tested > 0, "mixture");
  }

  private double[] weights(int group, double ahead) {
    Weights of = groups.get(group);
    double[] logs = Arrays.stream(horizons).map(Math::log).toArray();
    double[] weights = Vectors.interpolate(logs, of.byHorizon, Math.log(ahead + Double.MIN_NORMAL));
    if (of.safe < 0) {
      return weights;
    }
    double kept = 1 / (1 + CAUTION * of.doubt * Math.max(0, ahead / tested - 1));
    weights = Vectors.times(kept, weights);
    weights[of.safe] += 1 - kept;
    return weights;
  }

  /** Returns the methods with their shares at the longest horizon, the largest first. */
  String name() {
    Map<String, Double> shares = new LinkedHashMap<>();
    for (Weights group : groups) {
      for (int m = 0; m < members.size(); m++) {
        double share = group.share * group.byHorizon[horizons.length - 1][m];
        shares.merge(members.get(m).predictor().name(), share, Double::sum);
      }
    }
    List<Map.Entry<String, Double>> ranked =
        shares.entrySet().stream().sorted(Comparator.comparingDouble(e -> -e.getValue())).toList();
    return ranked.get(0).getValue() > 0.995 || ranked.get(0).getValue() < NAMED
        ? ranked.get(0).getKey()
        : ranked.stream()
            .filter(entry -> entry.getValue() >= NAMED)
            .map(e -> String.format(Locale.ROOT, "%s %.0f%%", e.getKey(), 100 * e.getValue()))
            .collect(Collectors.joining(", ", "a mixture of ", ""));
  }

  /** Starts the members from the views of a past. */
  Paths from(Function<Boolean, Past> views) {
    return new Paths(views.apply(false), views.apply(true));
  }

  /** The mixture's answer for one past. Members that need a longer past leave their weight. */
  final class Paths {
    private final List<Optional<Predictor.Path>> paths;
    private final double interval;
    private final double[] initial;

    private Paths(Past whole, Past recent) {
      paths = members.stream().map(m -> m.predictor().from(m.recent() ? recent : whole)).toList();
      interval = recent.size() > 1 ? recent.interval() : horizons[0];
      initial = Move.of(recent.rate(), Move.Extra.VELOCITY, 1);
    }

    /** Returns the {@link Move} of a group by a time ahead. */
    double[] move(int group, double ahead) {
      return mix(group, ahead, path -> path.move(ahead));
    }

    /** Returns its rate, which passes from the true one to the mixture's within a frame. */
    double[] rate(int group, double ahead) {
      double[] first = mix(group, 0, path -> path.rate(0, interval));
      first[Move.Extra.RIGID_VELOCITY.in(first)] += first[Move.Extra.RIGID_PATH.in(first)];
      first[Move.Extra.RIGID_PATH.in(first)] = 0;
      return Vectors.plus(
          mix(group, ahead, path -> path.rate(ahead, interval)),
          Math.exp(-2 * ahead / interval),
          Vectors.plus(initial, -1, first));
    }

    private double[] mix(int group, double ahead, Function<Predictor.Path, double[]> of) {
      double[] weights = weights(group, ahead);
      double[] sum = new double[initial.length];
      double total = 0;
      for (int m = 0; m < weights.length; m++) {
        if (weights[m] > 0 && paths.get(m).isPresent()) {
          double[] move = of.apply(paths.get(m).get());
          Section.require(move.length == sum.length, "predictor");
          Loops.add(sum, weights[m], move);
          total += weights[m];
        }
      }
      return total > 0 ? Vectors.times(1 / total, sum) : sum;
    }
  }

  void write(Section section) {
    section.put("field", field).put("horizons", horizons).put("tested", tested);
    section.put("groups", groups);
    members.forEach(member -> member.write(section.append("members")));
  }

  static Mixture read(Section section) {
    return new Mixture(
        section.integer("field"),
        section.list("members", Member::read),
        section.get("horizons", double[].class),
        section.number("tested"),
        List.of(section.get("groups", Weights[].class)));
  }
}
