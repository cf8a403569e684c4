package org.onlydense.rom.forecast.mixture;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.forecast.Ballistic;
import org.onlydense.rom.forecast.Frames;
import org.onlydense.rom.forecast.RestingBodies;
import org.onlydense.rom.forecast.bodies.RigidMotion;
import org.onlydense.rom.forecast.predictors.Risk;
import org.onlydense.rom.forecast.predictors.Stacking;
import org.onlydense.rom.forecast.walls.AccelerationFitter;
import org.onlydense.rom.forecast.walls.Flow;
import org.onlydense.rom.forecast.walls.FlowShare;
import org.onlydense.rom.forecast.walls.Horizons;
import org.onlydense.rom.forecast.walls.Surroundings;
import org.onlydense.rom.forecast.walls.Touches;
import org.onlydense.rom.forecast.walls.WalledPaths;
import org.onlydense.rom.forecast.walls.Walls;
import org.onlydense.rom.math.Matrices;
import org.onlydense.rom.math.Vectors;

/**
 * What the backtests of one run know of its walls: when they were touched, the acceleration so far,
 * and how a flow among them did beside the mixture.
 */
final class WallTests {
  /** The pairs of frames in which touches are looked for. */
  private static final int TOUCH_STEPS = 256;

  /** The acceleration is learnt again once the run has grown by this factor. */
  private static final double GROWTH = 1.8;

  /** A flow with a smaller share is not worth its cost. */
  private static final double LEAST_SHARE = 0.05;

  /**
   * In spacings: an error that is added to the flow's. A solid that glides is no evidence of
   * flowing.
   */
  private static final double HANDICAP = 0.25;

  private final Body body;
  private final Frames all;
  private final BacktestSample sample;
  private final int[] chosen;
  private final boolean triesFlow;
  private final Touches touches;
  private final AccelerationFitter acceleration;
  private final Map<BitSet, Walls> walls = new HashMap<>();

  /**
   * The latest first. For each scored frame, the inner products of the errors of the mixture and of
   * the flow.
   */
  private final List<Test> tests = new ArrayList<>();

  /** The frames before this have been learnt from. */
  private int learnt;

  private record Test(ForecastOrigin origin, Map<Integer, double[][]> products) {}

  /** Takes the frames of all particles, of which the sample has those {@code chosen}. */
  WallTests(
      Body body, Frames all, BacktestSample sample, int[] chosen, double pace, boolean triesFlow) {
    this.body = body;
    this.all = all;
    this.sample = sample;
    this.chosen = chosen;
    this.triesFlow = triesFlow;
    touches =
        RestingBodies.of(
            body, sample.fields(), pace, sample.times(), all, sample.frames(), chosen, TOUCH_STEPS);
    acceleration = new AccelerationFitter(body);
  }

  Surroundings at(int frame) {
    return touches.at(sample.times()[frame]);
  }

  private Optional<Walls> walls(int frame) {
    return Optional.of(at(frame).walls())
        .filter(known -> !known.isEmpty())
        .map(known -> walls.computeIfAbsent(known, key -> new Walls(body, key)));
  }

  /** Starts a flow at a frame, of the particles that have moved by the frame {@code known}. */
  private Optional<Flow> flow(Walls among, int frame, int known, double pace, BitSet missing) {
    float[] displacement = all.read(frame, 0);
    var movers = new BitSet();
    float[] moved = Vectors.lengths(all.read(known, 0), 3);
    IntStream.range(0, moved.length)
        .filter(i -> moved[i] > 0 && !missing.get(i))
        .forEach(movers::set);
    return movers.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new Flow(
                among,
                body,
                movers,
                displacement,
                Ballistic.velocity(sample.fields(), pace, sample.times(), frame, all)));
  }

  /**
   * Returns the flow's part in a forecast from an origin. Origins must come in the order of time.
   */
  @Nullable FlowShare share(ForecastOrigin origin) {
    Optional<Walls> among = triesFlow ? walls(origin.last()) : Optional.empty();
    int end = origin.last();
    // What has kept its shape is a solid, which a flow would melt.
    if (among.isEmpty()
        || RigidMotion.keepsShape(
            sample.body(),
            origin.partition.movers().stream().toArray(),
            sample.frames().read(end, 0))) {
      return null;
    }
    if (end > GROWTH * learnt) {
      // From the first frame, where the solver's particles are still in order, as the flow's are.
      var missing = (BitSet) all.absent(0).clone();
      missing.or(all.absent(end));
      flow(among.get(), 0, end, origin.pace, missing)
          .ifPresent(
              flow ->
                  acceleration.add(
                      flow,
                      all.read(0, 0),
                      all.read(end, 0),
                      sample.times()[end] - sample.times()[0]));
      learnt = end;
    }
    double[] shares = {share(origin, true), share(origin, false)};
    return new FlowShare(acceleration.acceleration(), MixtureFitter.horizons(origin), shares);
  }

  static @Nullable FlowShare worthwhile(@Nullable FlowShare share) {
    return share != null && share.shares()[1] >= LEAST_SHARE ? share : null;
  }

  private double share(ForecastOrigin origin, boolean firstStep) {
    List<Stacking.Test> earlier = new ArrayList<>();
    for (Test test : tests.subList(0, Math.min(tests.size(), MixtureFitter.EMPHASIS.length))) {
      double[][] sum = new double[2][2];
      double before = 0;
      for (Map.Entry<Integer, double[][]> entry : test.products.entrySet()) {
        double ahead = test.origin.ahead(entry.getKey());
        double weight =
            entry.getKey() <= (firstStep ? test.origin.last() + 1 : origin.last())
                ? (ahead - before) * ahead
                : 0;
        Arrays.setAll(sum, m -> Vectors.plus(sum[m], weight, entry.getValue()[m]));
        before = ahead;
      }
      if (sum[0][0] > 0 && sum[1][1] > 0 && Double.isFinite(sum[0][0] + sum[1][1])) {
        earlier.add(new Stacking.Test(sum, MixtureFitter.EMPHASIS[earlier.size()]));
      }
    }
    return earlier.isEmpty()
        ? 0
        : Stacking.weights(earlier, member -> true, List.of(Risk.PLAIN, Risk.PLAIN))[1];
  }

  /**
   * Returns the sample's displacement in the forecast from an origin, and tests a flow beside it on
   * some frames.
   */
  DoubleFunction<float[]> forecast(
      ForecastOrigin origin, MixtureEvolution mixture, @Nullable FlowShare share, int[] frames) {
    Walls among = walls(origin.last()).orElse(null);
    if (among == null) {
      return mixture::displacement;
    }
    var horizons = new Horizons(origin.lookback.recent().interval());
    Function<DoubleFunction<float[]>, WalledPaths> walled =
        free -> new WalledPaths(among, sample.body(), origin.partition.movers(), horizons, free);
    WalledPaths alone = walled.apply(mixture::displacement);
    Flow flow =
        share == null
            ? null
            : flow(among, origin.last(), origin.last(), origin.pace, all.absent(origin.last()))
                .orElse(null);
    if (share == null || flow == null) {
      return ahead -> alone.at(ahead, null);
    }
    Flow.Paths paths = flow.under(share.acceleration(), horizons, chosen);
    float[] start = mixture.displacement(0);
    DoubleFunction<float[]> flowed = ahead -> Vectors.plus(start, 1, paths.at(ahead, false));
    Map<Integer, double[][]> products = new TreeMap<>();
    for (int frame : frames) {
      float[] truth = sample.frames().read(frame, 0);
      List<float[]> errors =
          Stream.of(alone.at(origin.ahead(frame), null), flowed.apply(origin.ahead(frame)))
              .map(guess -> Vectors.clear(Vectors.plus(guess, -1, truth), 3, origin.missing(frame)))
              .toList();
      double[][] gram = Matrices.symmetric(2, (a, b) -> Vectors.dot(errors.get(a), errors.get(b)));
      gram[1][1] +=
          origin.partition.movers().cardinality() * Math.pow(HANDICAP * body.spacing(), 2);
      products.put(frame, gram);
    }
    tests.add(0, new Test(origin, products));
    WalledPaths mixed =
        worthwhile(share) == null
            ? alone
            : walled.apply(
                ahead -> share.mixed(mixture.displacement(ahead), flowed.apply(ahead), ahead));
    return ahead -> mixed.at(ahead, null);
  }
}
